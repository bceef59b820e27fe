"""The `implicit` library."""

import numpy as np
from common import read_interactions, serve, timed, write_lists
from implicit.cpu.als import AlternatingLeastSquares
from implicit.nearest_neighbours import CosineRecommender, NearestNeighboursScorer


def fit_als(request):
    # Its values are whole confidences, so this is our objective exactly.
    matrix = read_interactions(request.train, 1 + request.alpha)
    model = AlternatingLeastSquares(
        factors=request.rank,
        regularization=request.regParam,
        iterations=request.maxIter,
        num_threads=request.threads,
        random_state=request.seed,
    )
    seconds, _ = timed(lambda: model.fit(matrix, show_progress=False))
    return seconds, model, matrix


def recommend(request, model, matrix):
    users = np.arange(matrix.shape[0])
    seconds, (items, _) = timed(lambda: model.recommend(users, matrix, N=10))
    write_lists(request.output, users, items)
    return seconds


def implicit_als(request):
    seconds, model, matrix = fit_als(request)
    recommend(request, model, matrix)
    return {"seconds": seconds}


def top_ten_from_factors(request):
    model = AlternatingLeastSquares(factors=request.rank, num_threads=request.threads)
    tables = (np.fromfile(path, np.float32).reshape(-1, request.rank) for path in request.factors)
    model.user_factors, model.item_factors = tables
    return {"seconds": recommend(request, model, read_interactions(request.train))}


def cosine(request):
    matrix = read_interactions(request.train).astype(np.float64)
    # An item is its own nearest neighbour there.
    model = CosineRecommender(K=51, num_threads=request.threads)
    seconds, _ = timed(lambda: model.fit(matrix, show_progress=False))
    # Each item is scored by its own neighbours, as we do, and not by theirs.
    model.scorer = NearestNeighboursScorer(model.similarity.T.tocsr())
    recommend(request, model, matrix)
    return {"seconds": seconds}


serve(globals())
