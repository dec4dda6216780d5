"""The API's reference page, drawn from its OpenAPI document with no script."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import conditional_escape, format_html, format_html_join
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

Json = dict[str, Any]


@dataclass(frozen=True)
class Key:
    name: str
    type: str
    required: bool
    description: str


class Reference(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        schema = api.get_openapi_schema(path_params=kwargs)
        operations = [
            _operation(method, path, operation)
            for path, methods in schema["paths"].items()
            for method, operation in methods.items()
        ]
        shapes = sorted(schema["components"]["schemas"].items())
        context = {
            "info": schema["info"],
            "groups": [(tag, list(each)) for tag, each in groupby(operations, lambda x: x["tag"])],
            "shapes": [_shape(name, shape) for name, shape in shapes],
        }
        return render(request, "exchange/api_reference.html", context)


def _operation(method: str, path: str, operation: Json) -> Json:
    status, answer = next(iter(operation["responses"].items()))
    return {
        "tag": operation["tags"][0],
        "method": method.upper(),
        "path": path,
        "summary": operation["summary"].capitalize(),
        "description": operation.get("description", "").replace("`", ""),
        "keys": [
            Key(x["name"], _type(x["schema"]), x["required"], x.get("description", ""))
            for x in operation["parameters"]
            if x["in"] == "query"
        ],
        "body": _content(operation.get("requestBody", {})),
        "status": status,
        "answer": _content(answer),
    }


def _content(message: Json) -> str:
    content = message.get("content", {})
    if list(content) == ["application/json"]:
        return _type(content["application/json"]["schema"])
    return "a file" if content else ""


def _shape(name: str, shape: Json) -> Json:
    required = shape.get("required", ())
    return {
        "name": name,
        "description": shape.get("description", "").replace("`", ""),
        "values": shape.get("enum", ()),
        "keys": [
            Key(key, _type(each), key in required, each.get("description", "").replace("`", ""))
            for key, each in shape.get("properties", {}).items()
        ],
    }


def _type(schema: Json) -> str:
    if reference := schema.get("$ref"):
        return format_html('<a href="#shape-{0}">{0}</a>', reference.rpartition("/")[2])
    if choices := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        return format_html_join(" or ", "{}", ((_type(each),) for each in choices))
    if values := schema.get("enum"):
        return format_html_join(", ", "<code>{}</code>", ((value,) for value in values))
    if schema.get("type") == "array":
        return format_html("list of {}", _type(schema.get("items", {})))
    return conditional_escape(schema.get("format") or schema.get("type", "values"))
