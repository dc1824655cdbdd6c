"""Says of each line of JSON on stdin whether it fits the schema in the file that is named."""

import json
import sys
from pathlib import Path

import fastjsonschema

validate = fastjsonschema.compile(json.loads(Path(sys.argv[1]).read_text()))
for line in sys.stdin:
    try:
        validate(json.loads(line))
        print("valid")
    except fastjsonschema.JsonSchemaValueException:
        print("invalid")
