"""The page says why she is not as her file says, and what cannot be seen."""

from playwright.sync_api import expect

from tests.end_to_end.test_bilges_and_draught import BOAT
from tests.sensors.test_water import DRAUGHT, HOLD, LOOP
from tests.web.screen import open_screen, shows, tap
from tests.web.test_layout import problems


def test_without_the_sensors_it_says_what_is_not_seen(serve, phone):
    open_screen(phone, serve(scenario="harbour"))
    shows(phone, unseen="Not seen…")
    expect(phone.locator("#condition-list")).to_contain_text("No bilge switch: water below is not seen")
    expect(phone.locator("#condition-list")).to_contain_text("catch in the hold counts only if entered")
    expect(phone.locator("#condition-figures")).to_contain_text("GM, not measured")
    expect(phone.locator("#held")).to_be_hidden()


def test_weight_that_nobody_entered_is_told_and_holds_until_the_skipper_says_why(serve, phone):
    boat = serve(BOAT + DRAUGHT + LOOP + HOLD)
    boat.world.sensor_depth_m = 2.35
    boat.run(45)
    open_screen(phone, boat)
    shows(phone, zone="Red")
    expect(phone.locator("#reason")).to_contain_text("t more aboard than entered")
    expect(phone.locator("#freeboard-note")).to_contain_text("measured")
    assert problems(phone) == []

    boat.aboard.rig.water.faults[None] = "unplugged"
    boat.run(20)
    shows(phone, zone="Red")
    assert boat.client.post("/api/v1/explain", json={"why": "x"}).status_code == 401
    assert boat.post("explain", why=" ").status_code == 400
    tap(phone, "Catch landed or dumped")
    expect(phone.locator("#held")).to_be_hidden()
    boat.run(15)
    shows(phone, zone="Fault", action="Watch her freeboard and bilges yourself")
    boat.aboard.flush()
    events = boat.client.get("/api/v1/history/events").json["events"]
    assert "Held evidence was set aside: Catch landed or dumped" in [event["text"] for event in events]
