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
    merge: str
    mayPass: str | None
    enough: str | None


class Cut(TypedDict):
    heldOut: str
    byTime: bool
    prunes: bool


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


class Recency(TypedDict):
    trending: str | None
    repeat: str | None
    popularityWeight: float


class Measures(TypedDict):
    errors: bool
    lists: bool
    baselines: bool
    biases: BiasFit
    userGroups: int
    k: int
    relevantFrom: float | None
