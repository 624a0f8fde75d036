"""Reads and writes a day as a scenario: its stored fields, and its orders from the order book."""

import datetime
from dataclasses import dataclass

from ..files.conversion import in_dimensions
from ..files.night_shifts import with_night_windows
from ..files.preferences import with_preferences
from ..files.scenario_file import scenario_as_dict
from ..model import DayProgress, HandEdits, Lock, Scenario
from ..model.notices import quoted
from .customers import Customers, customer_key
from .database import Database
from .order_book import Booked, OrderBook
from .setup import SETUP_FIELDS, Setup, can_be_setup

Date = datetime.date


@dataclass(frozen=True)
class Days:
    database: Database

    def read(self, date: Date) -> Scenario:
        with self.database.reading():
            fields, booked = (
                Setup(self.database).day_fields(date),
                OrderBook(self.database).on(date),
            )
        del fields["format_version"]
        # These fields refer to orders, so they can be checked only together with them.
        about_orders = {
            "locks": [Lock.checked(**lock) for lock in fields.pop("locks", ())],
            "hand_edits": HandEdits.checked(**fields.pop("hand_edits", {})),
            "progress": (progress := fields.pop("progress", None))
            and DayProgress.checked(**progress),
        }
        bare = Scenario.checked(**fields).model_copy(update=about_orders)
        dimensions, orders, notices = list(bare.dimensions), [], list(bare.notices)
        taken = {depot.id for depot in bare.depots}
        for entry in booked:
            order = entry.order
            if entry.dimensions != tuple(dimensions):
                order = in_dimensions(order, entry.dimensions, dimensions)
            name = _name_in(entry, taken)
            if name != order.id:
                notices.append(
                    f"Two different orders have the id '{order.id}'; one of them is shown as "
                    f"'{name}'."
                )
            orders.append(order.model_copy(update={"id": name}))
        day = with_night_windows(
            with_preferences(
                bare, **bare.about_orders(orders), dimensions=dimensions, notices=notices
            )
        )
        return day.model_copy(update={"notices": tuple(dict.fromkeys(day.notices))})

    def entries(self, date: Date) -> dict[str, Booked]:
        """The day's booked orders, by their ids in the day's scenario."""
        taken = {depot["id"] for depot in Setup(self.database).day_fields(date).get("depots", ())}
        return {_name_in(entry, taken): entry for entry in OrderBook(self.database).on(date)}

    def write(self, date: Date, old: Scenario, new: Scenario, *, is_correction: bool) -> None:
        """An order that `new` lacks is cancelled. Corrections are remembered for the customer."""
        setup = Setup(self.database)
        with self.database.writing():
            self._write_orders(date, old, new, is_correction)
            is_changed = any(
                getattr(old, f) != getattr(new, f) for f in SETUP_FIELDS if f != "dimensions"
            )
            if is_changed:
                self.database.note_change(date, "Changed the depots, fleet or settings.")
            updates_setup = setup.is_followed_by(date) and can_be_setup(new) and not new.progress
            self.write_day_fields(date, new)
            if updates_setup and (is_changed or _renames_a_dimension(old, new)):
                setup.save(new)
            elif date >= Date.today() and old.settings.territories != new.settings.territories:
                _copy_territories_to_setup(setup, old, new)

    def write_day_fields(self, date: Date, scenario: Scenario) -> None:
        """Saves everything in the scenario except its orders."""
        fields = scenario_as_dict(scenario.model_copy(update={"orders": ()}), brief=True)
        Setup(self.database).write_day_fields(date, fields)

    def _write_orders(self, date: Date, old: Scenario, new: Scenario, is_correction: bool) -> None:
        book, customers = OrderBook(self.database), Customers(self.database)
        entries, before = self.entries(date), {order.id: order for order in old.orders}
        is_renamed = _renames_a_dimension(old, new)
        has_corrections, changed = False, []
        for order in new.orders:
            entry = entries.pop(order.id, None)
            if entry is None or order != before[order.id]:
                changed.append(order.id)
            if entry is None:
                book.put(date, order, new.dimensions)
            elif order != before[order.id] or is_renamed:
                own = order.model_copy(update={"id": entry.order.id})
                book.rewrite(entry, own, dimensions=new.dimensions, is_edited=True)
                has_corrections |= is_correction and customers.learn(
                    as_read=entry.as_read, before=before[order.id], after=order
                )
        handed_over = old.handed_over
        for name, entry in entries.items():
            own = entry.order.replace(origin=None) if name in handed_over else entry.order
            book.rewrite(entry, own, state="cancelled")
        for verb, names in (("Edited", changed), ("Removed", entries)):
            if names:
                self.database.note_change(date, f"{verb} {quoted(names)}.")
        if has_corrections:
            self._complete_later_orders(date)

    def _complete_later_orders(self, date: Date) -> None:
        book, customers = OrderBook(self.database), Customers(self.database).all()
        for entry in book.after(date):
            if not entry.is_edited and (customer := customers.get(customer_key(entry.as_read))):
                order, labels = customer.complete(entry.as_read.on(entry.date))
                if order != entry.order:
                    book.rewrite(entry, order, remembered=", ".join(labels))


def _copy_territories_to_setup(setup: Setup, old: Scenario, new: Scenario) -> None:
    """Copies changed territories to the set-up, even from a day that is under way."""
    if (saved := setup.open()) is None:
        return
    before, after, settings = old.settings.territories, new.settings.territories, saved.settings
    kept = [area for area in settings.territories if area in after or area not in before]
    added = [area for area in after if area not in (*before, *kept)]
    follows = settings.cost_per_reassignment in (0, old.settings.cost_per_reassignment)
    price = (new.settings if follows else settings).cost_per_reassignment
    settings = settings.replace(territories=(*kept, *added), cost_per_reassignment=price)
    setup.save(saved.replace(settings=settings))


def _renames_a_dimension(old: Scenario, new: Scenario) -> bool:
    return new.dimensions[: len(old.dimensions)] != old.dimensions


def _name_in(entry: Booked, taken: set[str]) -> str:
    """The order's id in the scenario. It gets a suffix if a depot now has the same id."""
    return f"{entry.name} (#{entry.key})" if entry.name in taken else entry.name
