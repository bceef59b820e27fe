"""myFM, with ids alone or with all that the ratings and the catalogue say."""

import numpy as np
import pandas as pd
from common import serve, timed
from myfm import MyFMRegressor, RelationBlock
from scipy.sparse import csr_matrix, diags, hstack, identity

SITTINGS = (600, 86_400)


def one_hot(codes, size):
    """A negative code gives an empty row."""
    rows = np.flatnonzero(codes >= 0)
    return csr_matrix((np.ones(len(rows)), (rows, codes[rows])), (len(codes), size))


def unit_rows(matrix):
    lengths = np.sqrt(np.asarray(matrix.multiply(matrix).sum(1)).ravel())
    return diags(1 / np.maximum(lengths, 1e-9)) @ matrix


def terms(lists):
    """TF-IDF of the terms that more than one row has."""
    pairs = lists.explode().dropna().reset_index().drop_duplicates()
    rows, words = pairs.iloc[:, 0].to_numpy(), pairs.iloc[:, 1]
    counts = words.map(words.value_counts()).to_numpy(float)
    kept = counts > 1
    codes, known = pd.factorize(words[kept])
    weights = np.log1p(len(lists) / counts[kept])
    return unit_rows(csr_matrix((weights, (rows[kept], codes)), (len(lists), len(known))))


def catalogue_groups(path, ids):
    table = pd.read_csv(path).set_index("movieId").reindex(ids).reset_index()
    return [
        terms(table.genres.str.split("|")),
        terms(table.title.str.findall(r"\((\d{3})\d\)")),
        terms(table.title.str.lower().str.findall(r"[^\W\d_]{3,}")),
    ]


def popularity(rated):
    levels = np.log2(1 + np.asarray(rated.sum(1)).ravel()).astype(int)
    return one_hot(levels, levels.max() + 1)


def sitting_groups(rows, train):
    for seconds in SITTINGS:
        keys = rows.userId * 10**8 + rows.timestamp // seconds
        known = pd.Index(keys[train].unique())
        yield one_hot(known.get_indexer(keys), len(known))


def fit(request):
    parts = [pd.read_csv(path) for path in (request.train, request.test)]
    rows = pd.concat(parts, ignore_index=True)
    train = np.arange(len(rows)) < len(parts[0])
    (users, user_ids), (items, item_ids) = map(pd.factorize, (rows.userId, rows.movieId))
    by_user, by_item = [identity(len(user_ids))], [identity(len(item_ids))]
    by_row = []
    if request.catalogue:
        shape = (len(user_ids), len(item_ids))
        rated = csr_matrix((np.ones(train.sum()), (users[train], items[train])), shape)
        by_user += [unit_rows(rated), popularity(rated)]
        by_item += [unit_rows(rated.T), popularity(rated.T)]
        by_item += catalogue_groups(request.catalogue, item_ids.rename("movieId"))
        by_row = [*sitting_groups(rows, train)]

    def inputs(side):
        blocks = [
            RelationBlock(codes[side], hstack(groups, "csr"))
            for codes, groups in ((users, by_user), (items, by_item))
        ]
        return (hstack(by_row, "csr")[side] if by_row else None), blocks

    model = MyFMRegressor(rank=request.rank, random_seed=request.seed)
    shapes = [group.shape[1] for group in (*by_row, *by_user, *by_item)]
    sweeps = {"n_iter": 200, "n_kept_samples": 190, "group_shapes": shapes}
    ratings = rows.rating[train].to_numpy(np.float64)
    own, blocks = inputs(train)
    seconds, _ = timed(lambda: model.fit(own, ratings, blocks, **sweeps))
    predictions = np.clip(model.predict(*inputs(~train)), ratings.min(), ratings.max())
    predictions.astype(np.float32).tofile(request.output)
    return {"seconds": seconds}


serve(globals())
