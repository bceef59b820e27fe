"""Recommender Lab's Spark job. It does what its caller asks, one operation at a time.

Usage: spark-submit main.py FOLDER PID. src/spark/operations.ts describes the operations.
All work on rows is done by Spark SQL and MLlib, so executors need no Python.
"""

from __future__ import annotations

import sys
import time
import traceback
from collections.abc import Callable
from functools import reduce
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession

import caller
import results
from fitting import Fitted, fit, moments_of
from reading import fetch_head, read_rows, run_query
from request import DataRules, Measures, Query, Settings, Split
from scoring import Trial, errors_of


class Driver:
    def __init__(self, spark: SparkSession) -> None:
        self.spark = spark
        self.rows = spark.range(0)
        self.latest: tuple[str, Settings, Fitted] | None = None

    def configure(self, options: dict[str, str]) -> object:
        context = self.spark.sparkContext
        is_local = str(context.master).startswith("local")
        # Spark's 200 partitions swamp one machine. On a cluster it merges the small ones itself.
        if is_local and not context.getConf().contains("spark.sql.shuffle.partitions"):
            self.spark.conf.set("spark.sql.shuffle.partitions", context.defaultParallelism)
        for name, value in options.items():
            self.spark.conf.set(name, value)
        return {"version": self.spark.version, "master": context.master, "isLocal": is_local}

    def head(self, uri: str, to: str) -> object:
        return fetch_head(self.spark, uri, to)

    def read(self, rules: DataRules, marks: dict[str, str]) -> object:
        self.rows, counts = read_rows(self.spark, rules, marks)
        return counts

    def evaluate(self, splits: list[Split], settings: Settings, measures: Measures) -> object:
        trials, sizes, fit_seconds = [], [], 0.0
        for index, split in enumerate(splits):
            train, test = self.rows.where(split["train"]), self.rows.where(split["test"])
            warm = test.join(train, "userIndex", "semi").join(train, "itemIndex", "semi")
            moments, test_rows = moments_of(train), test.count()
            sizes.append({"train": moments.count, "test": test_rows, "warm": warm.count()})
            if moments.count > 0 and test_rows > 0:
                caller.say(split=index)
                start = time.monotonic()
                self.latest = (split["train"], settings, fit(train, moments, settings))
                fit_seconds += time.monotonic() - start
                trials.append(Trial(train, test, moments, self.latest[2], settings, measures))

        answer: dict[str, object] = {"sizes": sizes, "fitSeconds": fit_seconds, "lists": []}
        caller.say(split=len(splits))
        if trials and measures["errors"]:
            predictions = reduce(DataFrame.union, [trial.predictions() for trial in trials])
            ratings = self.rows.where("NOT inTestFile") if measures["baselines"] else None
            answer["errors"] = errors_of(predictions, ratings)
            if measures["baselines"]:
                answer["trainRmse"] = trials[0].training_rmse()
        if measures["lists"]:
            answer["lists"] = list(filter(None, (trial.lists() for trial in trials)))
        return answer

    def refit(self, train: str, settings: Settings) -> object:
        if not self.latest or self.latest[:2] != (train, settings):
            rows = self.rows.where(train)
            self.latest = (train, settings, fit(rows, moments_of(rows), settings))
        return {"offset": self.latest[2].offset, "unit": self.latest[2].unit}

    def leave(self, folder: str, k: int) -> None:
        results.leave_as_parquet(*self._model(), folder, k)

    def fetch(self, files: dict[str, str], details: Query | None) -> None:
        fitted, rows = self._model()
        results.hand_back(fitted, rows, files)
        if details:
            results.hand_back_details(run_query(self.spark, details), rows, files["details"])

    def _model(self) -> tuple[Fitted, DataFrame]:
        assert self.latest, "refit comes first"
        return self.latest[2], self.rows.where(self.latest[0])


def main(folder: Path, caller_pid: int) -> None:
    caller.end_with(caller_pid)
    spark = SparkSession.builder.appName("Recommender Lab").getOrCreate()
    spark.sparkContext.setLogLevel("WARN")
    driver = Driver(spark)
    for request in caller.requests(folder):
        if request["operation"] == "stop":
            break
        operation: Callable[..., object] = getattr(driver, request["operation"])
        try:
            caller.say(answer=operation(**request["arguments"]))
        except Exception as error:
            traceback.print_exc()
            # One bad candidate must not end a search. If Spark itself is lost, this line does.
            spark.range(1).count()
            caller.say(failure=str(error))
    spark.stop()


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
