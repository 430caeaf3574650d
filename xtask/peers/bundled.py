"""Hands over the collections of the UCR and UEA archives that come with aeon."""

from aeon import datasets

from timing import reply

LOADERS = {
    "ItalyPowerDemand": datasets.load_italy_power_demand,
    "GunPoint": datasets.load_gunpoint,
    "BasicMotions": datasets.load_basic_motions,
}

# aeon has a row for each coordinate, and the suite one for each point.
reply([(name, load()[0].transpose(0, 2, 1).tolist()) for name, load in LOADERS.items()])
