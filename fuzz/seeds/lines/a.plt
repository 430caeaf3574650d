Geolife trajectory
WGS 84
Altitude is in Feet
Reserved 3
0,2,255,My Track,0,0,2,8421376
0
47.5,8.25,0,492,45457.5,2024-06-14,12:00:00
47.6,8.5,1,-777,45457.6
