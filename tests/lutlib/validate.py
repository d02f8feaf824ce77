"""Usage: validate.py SCHEMA FILE...  Prints "valid FILE" or "invalid FILE: cause" for each, and exits 1 on any invalid."""

import json
import sys
from pathlib import Path

from jsonschema.exceptions import best_match  # type: ignore[import]  # Debian 12 ships it without types
from jsonschema.validators import validator_for  # type: ignore[import]


def main(schema_path: str, paths: list[str]) -> int:
    schema = json.loads(Path(schema_path).read_bytes())
    validator = validator_for(schema)
    validator.check_schema(schema)
    status = 0
    for path in paths:
        fault = best_match(validator(schema).iter_errors(json.loads(Path(path).read_bytes())))
        if fault is None:
            print(f"valid {path}")
        else:
            print(f"invalid {path}: {fault.json_path}: {fault.message[:200]}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
