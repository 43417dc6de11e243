"""Splink on the benchmark's people, from file to file: read, clean, train without labels, predict, cluster, write.

    python splink_people.py people.ndjson out.ndjson        (needs splink==5.0.0)

Writes its figures to descriptor 3. `totalSeconds` leaves out Python's start, and `linkingSeconds` the training too.
"""
import json
import logging
import os
import resource
import sys
import time

import duckdb
import splink.comparison_library as cl
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

source, target = sys.argv[1:]
began = time.time()
db = duckdb.connect()
db.execute(
    "create table raw as select * from read_json(?, format='newline_delimited', columns={"
    "id:'text', first_name:'text', last_name:'text', dob:'text', street:'text', city:'text',"
    "postcode:'text', phone:'text', email:'text', truth:'text'})",
    [source],
)
db.execute(
    r"""create table people as select id::int as unique_id,
    lower(strip_accents(first_name)) as first_name, lower(strip_accents(last_name)) as last_name, dob,
    regexp_replace(lower(street), 'st\.$', 'street') as street, lower(city) as city, postcode,
    regexp_replace(phone, '\D', '', 'g') as phone, lower(email) as email from raw"""
)
settings = SettingsCreator(
    link_type="dedupe_only",
    retain_matching_columns=False,
    blocking_rules_to_generate_predictions=[
        # Each rule holds something personal: without that, Splink merges whole households (F1 0.83).
        block_on("email"),
        block_on("phone", "first_name"),
        block_on("phone", "dob"),
        block_on("last_name", "dob"),
        block_on("first_name", "dob"),
        block_on("street", "first_name"),
        block_on("postcode", "dob"),
        block_on("postcode", "first_name"),
    ],
    comparisons=[
        cl.JaroWinklerAtThresholds("first_name", [0.88]).configure(term_frequency_adjustments=True),
        cl.JaroWinklerAtThresholds("last_name", [0.88]).configure(term_frequency_adjustments=True),
        cl.ExactMatch("dob"),
        cl.LevenshteinAtThresholds("street", [2]),
        cl.ExactMatch("postcode"),
        cl.LevenshteinAtThresholds("phone", [1]),
        cl.LevenshteinAtThresholds("email", [2]),
    ],
)
api = DuckDBAPI(db)
linker = Linker(api.register("people"), settings, log_level=logging.ERROR)

training_began = time.time()
linker.training.estimate_probability_two_random_records_match(
    [block_on("email"), block_on("first_name", "last_name", "dob")], recall=0.7
)
linker.training.estimate_u_using_random_sampling(max_pairs=5e6, seed=1)
linker.training.estimate_parameters_using_expectation_maximisation(block_on("email"))
linker.training.estimate_parameters_using_expectation_maximisation(block_on("last_name", "dob"))
training = time.time() - training_began

pairs = linker.inference.predict(threshold_match_probability=0.9)
clusters = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, 0.9)
db.execute(
    f"copy (select raw.*, {{'id': cluster_id}} as entity from raw join {clusters.physical_name} "
    "on unique_id = raw.id::int order by unique_id) to ? (format json)",
    [target],
)
total = time.time() - began
usage = resource.getrusage(resource.RUSAGE_SELF)
figures = {
    "totalSeconds": total,
    "linkingSeconds": total - training,
    "cpuSeconds": usage.ru_utime + usage.ru_stime,
    "peakMb": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
}
os.write(3, json.dumps(figures).encode())
