"""Plain HTML pages. Only their own style and script may run, and no other site may frame them."""

import base64
import hashlib
from typing import Any

import jinja2
from markupsafe import Markup
from starlette.responses import HTMLResponse

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("vrptw_web", "."),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}


def page(
    template: str, *, style: str = "form.css", script: str = "", status: int = 200, **values: Any
) -> HTMLResponse:
    css = "\n".join(_templates.get_template(name).render() for name in ("base.css", style))
    html = _templates.get_template(template).render(
        style=Markup(css), script=Markup(script), **values
    )
    policy = (
        f"default-src 'none'; style-src {_hash(css)}; script-src {_hash(script)}; img-src data:; "
        "connect-src 'self'; worker-src 'self'; form-action 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    )
    headers = {
        "Content-Security-Policy": policy,
        "Cache-Control": "private, no-cache",
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
        "X-Robots-Tag": "noindex",
    }
    return HTMLResponse(html, status, headers)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
