"""The nearest other sequence of each, by dtaidistance's DTW."""

import numpy as np
from dtaidistance import dtw_ndim

from timing import reply, request

REQUEST = request()
sequences = np.split(np.load(REQUEST["joined"]), np.cumsum(REQUEST["lengths"])[:-1])
matrix = dtw_ndim.distance_matrix_fast(sequences)
np.fill_diagonal(matrix, np.inf)
reply(matrix.argmin(axis=1).tolist())
