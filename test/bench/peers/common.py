"""What the peers' scripts share. Each is run as `script.py FUNCTION JSON`."""

import json
import sys
import time
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy.sparse import csr_matrix


def serve(functions):
    request = SimpleNamespace(**json.loads(sys.argv[2]))
    print("\n" + json.dumps(functions[sys.argv[1]](request)))


def timed(work):
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def read(path, columns=("userId", "movieId", "rating")):
    types = {"userId": np.int32, "movieId": np.int32, "rating": np.float32}
    return pd.read_csv(path, usecols=list(columns), dtype=types)


def read_interactions(path, value=1.0):
    """The generated ids are small integers, so they serve as indices as they are."""
    rows = read(path, ("userId", "movieId"))
    return csr_matrix((np.full(len(rows), value, np.float32), (rows.userId, rows.movieId)))


def write_lists(path, users, items):
    table = pd.DataFrame({"user": np.repeat(users, items.shape[1]), "item": items.ravel()})
    table.to_csv(path, index=False)
