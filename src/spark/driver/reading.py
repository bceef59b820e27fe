"""From files to events with integer indices, by the rules that src/spark/dataRules.ts writes."""

from __future__ import annotations

from pyspark.sql import Column, DataFrame, SparkSession, Window
from pyspark.sql import functions as F

from caller import hand_over
from request import DataRules, Query, RatingsQuery
from splitting import prune

HEAD_LINES = 2000


def fetch_head(spark: SparkSession, uri: str, to: str) -> dict[str, object]:
    """Copies the first rows of a table to this machine. Those of Parquet become JSON Lines."""
    parts = sorted(spark.read.text(uri).inputFiles())
    (magic,) = spark.read.text(uri).select(F.substring("value", 1, 4)).first() or ("",)
    is_parquet = magic == "PAR1"
    if is_parquet:
        row = F.to_json(F.struct("*"), {"ignoreNullFields": "false"})
        lines = spark.read.parquet(uri).select(row)
    else:
        lines = spark.read.text(uri)
    hand_over(lines.limit(HEAD_LINES), to)
    return {"isParquet": is_parquet, "isOneFile": len(parts) == 1}


def run_query(spark: SparkSession, query: Query) -> DataFrame:
    return _load(spark, query).where(_all(query["where"])).select(*_named(query["select"]))


def read_events(
    spark: SparkSession, rules: DataRules
) -> tuple[DataFrame, DataFrame, dict[str, int]]:
    """The events of the data and of the test file, with the columns userIndex and itemIndex."""
    rows, counts = _read_file(spark, rules["ratings"], rules)
    if rules["mayPass"]:
        rows = rows.withColumn("mayPass", F.expr(rules["mayPass"])).where("mayPass").drop("mayPass")
    rows = rows.withColumn("inTestFile", F.lit(False))
    if rules["test"]:
        given, test_counts = _read_file(spark, rules["test"], rules)
        counts["skippedInTestFile"] = test_counts["skipped"]
        rows = rows.unionByName(given.withColumn("inTestFile", F.lit(True)))
    rows = rows.join(_number(rows, "user"), "user").join(_number(rows, "item"), "item")
    rows = rows.localCheckpoint()
    spark.catalog.clearCache()

    events = rows.where("NOT inTestFile")
    if rules["mayPass"] or rules["enough"]:
        events = prune(events, rules)
    return events, rows.where("inTestFile" if rules["test"] else "false"), counts


def _load(spark: SparkSession, query: Query) -> DataFrame:
    load = query["load"]
    reader = spark.read.options(**load["options"])
    return reader.load(load["path"], load["format"], load["schema"])


def _all(conditions: list[str]) -> Column:
    return F.expr(" AND ".join(f"({each})" for each in conditions) or "true").eqNullSafe(True)


def _named(expressions: dict[str, str]) -> list[Column]:
    return [F.expr(sql).alias(name) for name, sql in expressions.items()]


def _read_file(
    spark: SparkSession, query: RatingsQuery, rules: DataRules
) -> tuple[DataFrame, dict[str, int]]:
    flags = [_all(query["sound"]).alias("sound"), _all(query["where"]).alias("wanted")]
    rows = _load(spark, query).select(*_named(query["select"]), *flags).cache()
    kept = rows.where(F.col("sound") & F.col("wanted") & _all(query["keep"]))
    if rules["allowedItems"]:
        kept = kept.join(run_query(spark, rules["allowedItems"]), "item", "semi")

    total, skipped = rows.selectExpr("count(*)", "count_if(NOT sound)").collect()[0]
    (repeats,) = kept.selectExpr("count(*) - count(DISTINCT user, item)").collect()[0]
    return kept.drop("sound", "wanted"), {"read": total, "skipped": skipped, "merged": repeats}


def _number(rows: DataFrame, side: str) -> DataFrame:
    """ALS takes only integers. The distinct ids are numbered on an executor, not collected here."""
    # The order settles ties in lists, and is the one that a local split in time has.
    index = F.row_number().over(Window.orderBy(F.crc32(side), side)) - 1
    return rows.select(side).distinct().withColumn(f"{side}Index", index)
