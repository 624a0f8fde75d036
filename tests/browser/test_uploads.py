"""A new user's first files, in a real browser."""

import random
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.files.test_order_tables import workbook

HEADERS = (
    "Name,Email,Financial Status,Created at,Total,Lineitem quantity,Lineitem name,Lineitem price,"
    "Billing Name,Billing Street,Shipping Name,Shipping Street,Shipping City,Shipping Zip,"
    "Shipping Latitude,Shipping Longitude,Delivery slot,Tags"
)


def web_shop(first=1001):
    """Twelve invented orders around Bristol, of two lines each. Tags holds words for the driver."""
    rng, rows = random.Random(first), [HEADERS.split(",")]
    for number in range(first, first + 12):
        who, street = f"Customer {number}", f"{rng.randint(1, 90)} Mill Lane"
        place = [
            round(51.45 + rng.uniform(-0.05, 0.05), 5),
            round(-2.58 + rng.uniform(-0.08, 0.08), 5),
        ]
        stamp, slot = "2026-03-02 09:14:05 +0000", rng.choice(["09:00-12:00", "12:00-16:00"])
        order = [f"#{number}", "shop@example.com", "paid", stamp, 31.5, 2, "Veg box", 12.5]
        rows.append(
            [
                *order,
                who,
                "1 Ledger Court",
                who,
                street,
                "Bristol",
                "BS1 4DJ",
                *place,
                slot,
                "Side door",
            ]
        )
        rows.append([f"#{number}", None, None, stamp, None, 1, "Eggs", 6.5])
    return workbook(
        Help=[["How to use this export"], ["Each order has a row for each item."]], Orders=rows
    )


@pytest.mark.slow
def test_a_web_shop_export_is_checked_corrected_and_planned(open_page):
    tab = open_page("travel")
    tab.upload("shop.xlsx", web_shop()).sees("How the file was read").sees("36 units")
    tab.sees("09:00–16:00").photograph("review").photograph("review-whole", 1500)
    tab.page.get_by_text("more columns, which are not used").click()
    tab.sees("Side door").settle().search_and_choose("Read Tags as", "Notes for the driver")
    tab.sees("Show 7 more columns")
    tab.fill("Where is the depot?", "51.44, -2.56").fill("Capacity per vehicle (units)", 20)
    tab.plan_as_what_if().sees("12 of 12").photograph("shop-plan")
    expect(tab.map().locator("path.route")).to_have_count(2)
    assert "<i>Side door</i>" in tab.click("Download").download("Driver sheets").decode()

    tab.page.keyboard.press("Escape")
    tab.upload("next day.xlsx", web_shop(2001)).sees("First-time set-up").sees(
        "12 orders · 36 units"
    )


@pytest.mark.slow
def test_questions_are_answered_in_place_and_a_warning_is_shown_above_the_plan(open_page):
    tab = open_page("travel")
    rows = ("A;Łódź;392100;5735900;3", "A;Łódź;392100;5735900;4", "B;Żabka;395200;5738100;9")
    tab.upload("utm.csv", "\n".join(["id;name;X;Y;Skrzynki", *rows]).encode("cp1250"))
    tab.sees("look like projected metres").photograph("crs")
    tab.settle().search_and_choose("What are X and Y?", "EPSG:32634")
    tab.sees("No quantities were found").photograph("questions", 1000)
    tab.tick("Lines of one order").sees("was merged")
    tab.search_and_choose("Text encoding", "Windows-1252").sees("¯abka")
    tab.settle().search_and_choose("Text encoding", "Windows-1250").sees("Żabka")
    tab.fill("Where is the depot?", "51.76, 19.45").fill("Capacity per vehicle (units)", 10)
    tab.plan_as_what_if().sees("2 of 2").sees("Check before you use this plan")
    tab.sees("no order has a quantity").photograph("doubt")


def test_a_workbook_that_cannot_be_opened_leaves_the_dashboard_running(tab):
    far_cell = Path(__file__).parents[1] / "fixtures" / "misread" / "41-far-cell.xlsx"
    tab.upload("far.xlsx", far_cell.read_bytes()).sees("stray cell").sees("31 of 31")
