"""From files to ratings with integer indices, by the rules that src/spark/dataRules.ts writes."""

from __future__ import annotations

from pyspark.sql import Column, DataFrame, SparkSession, Window
from pyspark.sql import functions as F

from caller import hand_over
from request import DataRules, Query, RatingsQuery

PAIR = ["user", "item"]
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


def read_rows(
    spark: SparkSession, rules: DataRules, marks: dict[str, str]
) -> tuple[DataFrame, dict[str, int]]:
    """Rows of user, item, userIndex, itemIndex, rating, inTestFile and the columns of `marks`."""
    ratings, counts = _read_ratings(spark, rules["ratings"], rules)
    ratings = _apply_minimums(ratings, rules["minUserRatings"], rules["minItemRatings"])
    summary = ratings.selectExpr(
        "count(*) AS ratings",
        "count(DISTINCT user) AS users",
        "count(DISTINCT item) AS items",
        "count(time) AS timed",
    )
    counts.update(summary.collect()[0].asDict())
    ratings.createOrReplaceTempView("ratings")

    rows = ratings.withColumn("inTestFile", F.lit(False))
    if rules["test"]:
        given, test_counts = _read_ratings(spark, rules["test"], rules)
        unseen = given.join(ratings, PAIR, "anti")
        counts.update(testSkipped=test_counts["skipped"], overlap=given.count() - unseen.count())
        rows = rows.unionByName(unseen.withColumn("inTestFile", F.lit(True)))
    rows = rows.join(_number(rows, "user"), "user").join(_number(rows, "item"), "item")
    rows = rows.select("*", *_named(marks)).drop("time").localCheckpoint()
    spark.catalog.clearCache()
    return rows, counts


def _load(spark: SparkSession, query: Query) -> DataFrame:
    load = query["load"]
    reader = spark.read.options(**load["options"])
    return reader.load(load["path"], load["format"], load["schema"])


def _all(conditions: list[str]) -> Column:
    return F.expr(" AND ".join(f"({each})" for each in conditions) or "true").eqNullSafe(True)


def _named(expressions: dict[str, str]) -> list[Column]:
    return [F.expr(sql).alias(name) for name, sql in expressions.items()]


def _read_ratings(
    spark: SparkSession, query: RatingsQuery, rules: DataRules
) -> tuple[DataFrame, dict[str, int]]:
    flags = [_all(query["sound"]).alias("sound"), _all(query["where"]).alias("wanted")]
    rows = _load(spark, query).select(*_named(query["select"]), *flags).cache()
    kept = rows.where(F.col("sound") & F.col("wanted") & _all(query["keep"]))
    if rules["allowedItems"]:
        kept = kept.join(run_query(spark, rules["allowedItems"]), "item", "semi")
    merged = kept.groupBy(*PAIR).agg(F.count("*").alias("rows"), *_named(rules["merge"])).cache()

    total, skipped = rows.selectExpr("count(*)", "count_if(NOT sound)").collect()[0]
    (repeats,) = merged.selectExpr("coalesce(sum(rows - 1), 0)").collect()[0]
    rows.unpersist()
    ratings = merged.drop("rows")
    if rules["binarizeFrom"] is not None:
        ratings = ratings.where(F.col("rating") >= rules["binarizeFrom"])
        ratings = ratings.withColumn("rating", F.lit(1).cast("float"))
    return ratings, {"read": total, "skipped": skipped, "merged": repeats}


def _apply_minimums(ratings: DataFrame, per_user: int, per_item: int) -> DataFrame:
    """Leaving out an item can take a user below the minimum, so this repeats until both hold."""
    if per_user <= 1 and per_item <= 1:
        return ratings
    enough = (F.count("*").over(Window.partitionBy("user")) >= per_user) & (
        F.count("*").over(Window.partitionBy("item")) >= per_item
    )
    while True:
        # Cuts the query plan, which would otherwise grow with every round.
        marked = ratings.withColumn("enough", enough).localCheckpoint()
        ratings = marked.where("enough").drop("enough")
        if marked.where("NOT enough").count() == 0:
            return ratings


def _number(ratings: DataFrame, side: str) -> DataFrame:
    """ALS takes only integers. The distinct ids are numbered on an executor, not collected here."""
    index = F.row_number().over(Window.orderBy(side)) - 1
    return ratings.select(side).distinct().withColumn(f"{side}Index", index)
