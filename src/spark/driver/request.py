"""What the caller sends. src/spark/operations.ts and dataRules.ts describe each field."""

from __future__ import annotations

from typing import TypedDict


class Load(TypedDict):
    path: str
    format: str
    schema: str | None
    options: dict[str, str]


class Query(TypedDict):
    load: Load
    where: list[str]
    select: dict[str, str]


class RatingsQuery(Query):
    sound: list[str]
    keep: list[str]


class DataRules(TypedDict):
    ratings: RatingsQuery
    test: RatingsQuery | None
    allowedItems: Query | None
    merge: dict[str, str]
    binarizeFrom: float | None
    minUserRatings: int
    minItemRatings: int


class Split(TypedDict):
    train: str
    test: str


class Settings(TypedDict):
    rank: int
    regParam: float
    maxIter: int
    implicitPrefs: bool
    alpha: float
    logCounts: bool
    nonnegative: bool
    scaling: str
    clip: bool
    seed: int
    numBlocks: int | None
    checkpointInterval: int
    checkpointDir: str | None


class BiasFit(TypedDict):
    damping: float
    sweeps: int


class Measures(TypedDict):
    errors: bool
    lists: bool
    baselines: bool
    biases: BiasFit
    k: int
    relevantFrom: float | None
