"""Version 1: its routers, and the one shape that its errors have."""

import json
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError, ValidationErrorContext
from ninja.openapi.schema import OpenAPISchema
from ninja.operation import Operation
from ninja.parser import Parser

from piledriving.api import (
    calculators,
    criteria,
    data_forms,
    foundations,
    photographs,
    piles,
    projects,
    reports,
    shapes,
)
from piledriving.api.auth import Token, TokenExpired
from piledriving.api.reference import Reference
from piledriving.exchange.outcome import without_flags
from piledriving.exchange.schema import standard_bounds
from piledriving.record_file import RecordError, given_keys, problem_of
from piledriving.services.errors import Locked, Refused, Stale
from piledriving.web.access import user_of
from piledriving.web.site.errors import bad_request

DESCRIPTION = (
    "Pile driving records, their evaluations and their sealed reports. Send a token from your "
    "account's page as `Authorization: Bearer TOKEN`. It can do what you can do on the pages."
)


class OnceEach(Parser):
    """Refuses a repeated key, where JSON would keep only the last in silence."""

    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, object_pairs_hook=given_keys)


class Api(NinjaAPI):
    _schema: OpenAPISchema | None = None

    def get_openapi_operation_id(self, operation: Operation) -> str:
        return str(operation.view_func.__name__)

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        """It takes seconds to work out, and never changes."""
        if self._schema is None:
            self._schema = self._with_refusals(super().get_openapi_schema(**options))
        return self._schema

    def _with_refusals(self, schema: OpenAPISchema) -> OpenAPISchema:
        schemas = schema["components"]["schemas"]
        shape = shapes.Refusal.model_json_schema(ref_template="#/components/schemas/{model}")
        schemas |= {**shape.pop("$defs"), "Refusal": shape}
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Refusal"}}}
        for methods in schema["paths"].values():
            for operation in methods.values():
                operation["responses"]["4XX"] = {"description": "Refused", "content": content}
        schema["components"]["schemas"] = standard_bounds(schemas)
        return schema

    def validation_error_from_error_contexts(
        self, error_contexts: list[ValidationErrorContext[Any]]
    ) -> ValidationError:
        """In the words that files and pages use, and without the argument's name."""
        errors = (x for each in error_contexts for x in each.pydantic_validation_error.errors())
        problems = (problem_of(x | {"loc": x["loc"][1:] or x["loc"]}) for x in errors)
        return ValidationError([{"field": field, "message": why} for field, why in problems])


api = Api(
    title="Pile Driving API",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api-v1",
    auth=Token(),
    parser=OnceEach(),
    docs=Reference(),
)
for module in (
    projects,
    foundations,
    criteria,
    piles,
    photographs,
    data_forms,
    reports,
    calculators,
):
    api.add_router("", module.router)


@api.get("/me", response=shapes.Account, tags=["Account"])
def read_account(request: HttpRequest) -> Any:
    """Whose token this is."""
    user, token = user_of(request), getattr(request, "auth")  # noqa: B009
    return shapes.Account(username=user.username, name=str(user), can_write=token.can_write)


def refusal(status: int, code: str, detail: str, **more: Any) -> HttpResponse:
    return JsonResponse({"code": code, "detail": detail, **more}, status=status)


def _invalid(problems: Iterable[tuple[str, str]]) -> HttpResponse:
    error = RecordError((field, without_flags(why)) for field, why in problems)
    named = [{"field": field, "message": why} for field, why in error.problems[:200]]
    return refusal(422, "invalid", str(error), problems=named)


@api.exception_handler(AuthenticationError)
def _no_token(request: HttpRequest, error: Any) -> HttpResponse:
    detail = "Send a token that is not revoked, as “Authorization: Bearer TOKEN”."
    response = refusal(401, "no-token", str(error) if isinstance(error, TokenExpired) else detail)
    response["WWW-Authenticate"] = "Bearer"
    return response


@api.exception_handler(PermissionDenied)
def _forbidden(request: HttpRequest, error: Any) -> HttpResponse:
    return refusal(403, "forbidden", str(error))


@api.exception_handler(Http404)
def _not_found(request: HttpRequest, error: Any) -> HttpResponse:
    return refusal(404, "not-found", "There is no such thing, or it is not yours to see.")


@api.exception_handler(Refused)
def _conflict(request: HttpRequest, error: Any) -> HttpResponse:
    return refusal(409, {Stale: "stale", Locked: "locked"}.get(type(error), "refused"), str(error))


@api.exception_handler(RecordError)
def _bad_record(request: HttpRequest, error: Any) -> HttpResponse:
    return _invalid(error.problems)


@api.exception_handler(ValidationError)
def _bad_request(request: HttpRequest, error: Any) -> HttpResponse:
    return _invalid((each["field"], each["message"]) for each in error.errors)


@api.exception_handler(HttpError)
def _unreadable(request: HttpRequest, error: Any) -> HttpResponse:
    if isinstance(error.__cause__, RecordError):
        return _invalid(error.__cause__.problems)
    if isinstance(error.__cause__, RequestDataTooBig):
        return bad_request(request, error.__cause__)
    return refusal(error.status_code, "not-json", f"The body is not JSON: {error.__cause__}.")
