"""Validates logged requests against GitHub's REST description: validate_requests.py DESCRIPTION LOG."""

import json
import re
import sys

from jsonschema import Draft4Validator

with open(sys.argv[1], encoding="utf-8") as file:
    description = json.load(file)


def resolved(node):
    for key in node.get("$ref", "").split("/")[1:]:
        node = (description if key == "components" else node)[key]
    return node


def operation_of(request):
    matching = [
        (template.count("{"), operations)
        for template, operations in description["paths"].items()
        if re.fullmatch(re.sub(r"{[^}]*}", "[^/]+", template), request["path"])
    ]
    return min(matching, key=lambda match: match[0])[1][request["method"].lower()]


def validate(request):
    operation = operation_of(request)
    parameters = {p["name"]: p["schema"] for p in map(resolved, operation.get("parameters", [])) if p["in"] == "query"}
    for name, value in request["query"]:
        Draft4Validator(parameters[name]).validate(int(value) if parameters[name]["type"] == "integer" else value)
    if request["body"] is None:
        assert not operation.get("requestBody", {}).get("required"), request
    else:
        schema = resolved(operation["requestBody"]["content"]["application/json"]["schema"])
        # GitHub would ignore a misspelt key, so we do not.
        Draft4Validator({**schema, "additionalProperties": False, "components": description["components"]}).validate(request["body"])


with open(sys.argv[2], encoding="utf-8") as file:
    requests = [json.loads(line) for line in set(file)]
assert {request["method"] for request in requests} == {"GET", "POST", "PATCH"}, "the log lacks a kind of request"
for request in requests:
    validate(request)
print(f"{len(requests)} distinct requests are valid")
