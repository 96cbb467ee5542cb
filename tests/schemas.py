"""The JSON Schemas in docs/. To write them anew: python -m tests.schemas"""

import json
from pathlib import Path

import msgspec

from lrpbench import Result
from lrpbench.problems.problem_catalogue import all_problems

DOCS = Path(__file__).parents[1] / "docs"
DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}


def schemas():
    problems = all_problems()
    choices, parts = msgspec.json.schema_components([p.instance_type for p in problems.values()])
    for name, problem in problems.items():
        part = parts[problem.instance_type.__name__]
        part["properties"]["problem"] = {"const": name}
        part["required"].append("problem")
    for part in parts.values():  # With a matrix, coordinates may be left out.
        part["required"] = [key for key in part["required"] if key not in ("x", "y")]
    result = msgspec.json.schema(Result)
    result["$defs"]["Result"]["required"] = ["solution"]  # All that `check` needs.
    return {
        "instance.schema.json": DIALECT | {"oneOf": list(choices), "$defs": parts},
        "result.schema.json": DIALECT | result,
    }


if __name__ == "__main__":
    for name, schema in schemas().items():
        (DOCS / name).write_text(json.dumps(schema, indent=1) + "\n")
