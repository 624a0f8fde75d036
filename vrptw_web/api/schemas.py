"""The API's response models, for its OpenAPI description. Later releases may add keys."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from vrptw_core.dispatch.states import State

Result = Annotated[
    dict[str, Any] | None, Field(description="A plan, as `vrptw solve --json` prints it.")
]


class Started(BaseModel):
    job: str


class JobState(BaseModel):
    state: Literal["queued", "running", "done", "failed"]
    result: Result
    problems: list[str] = Field([], description="Why it failed.")


class Booked(BaseModel):
    added: int
    known: int = Field(description="Orders that were already in the order book.")
    dates: dict[str, int] = Field(description="The number of the file's orders on each date.")
    notices: list[str]


class OrderState(BaseModel):
    id: str
    state: State
    driver: str | None
    is_reported: bool = Field(
        description="If false, done only means that the planned time has passed."
    )
    time: float | None = Field(description="When the driver left, in minutes from midnight.")
    note: str


class Progress(BaseModel):
    now: float | None = Field(
        description="The time up to which progress is recorded; null before the day begins."
    )
    counts: dict[str, int] = Field(description="The number of orders in each state.")
    orders: list[OrderState]


class Day(BaseModel):
    date: datetime.date
    plan: Result
    is_up_to_date: bool = Field(
        description="False if there is no plan, or if its inputs have changed."
    )
    progress: Progress
