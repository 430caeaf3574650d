"""The HTML page in headless Chromium, driven as a person would and measured on the screen."""

import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[4] / "examples"
TRACKS = [EXAMPLES / "monday.gpx", EXAMPLES / "thursday.gpx"]
SIGNALS = [EXAMPLES / "signal.npy", EXAMPLES / "signal_glitch.npy"]


@pytest.fixture
def show(browser, tmp_path):
    """Opens the page of a comparison offline. It must log no error and ask for nothing."""
    faults, file = [], tmp_path / "plot.html"
    context = browser.new_context(offline=True, viewport={"width": 1400, "height": 900})

    def open_page(*arguments):
        command = [os.environ.get("GED", "ged"), *arguments, "--json", "--plot", file]
        result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog), dialog.dismiss()))
        page.on("request", lambda asked: asked.url == file.as_uri() or faults.append(asked))
        page.goto(file.as_uri())
        return page, result

    yield open_page
    context.close()
    assert faults == []


def box(page, selector):
    """Left, top, width and height on the screen, without the width of strokes."""
    script = """element => {
        const {x, y, width, height} = element.getBBox(), screen = element.getScreenCTM();
        const corner = new DOMPoint(x, y).matrixTransform(screen);
        return [corner.x, corner.y, width * screen.a, height * screen.d];
    }"""
    return page.eval_on_selector(selector, script)


def place(page, selector):
    """Where a pin stands on the screen."""
    return page.eval_on_selector(selector, "pin => [pin.getScreenCTM().e, pin.getScreenCTM().f]")


def middle(page, selector):
    left, top, width, height = box(page, selector)
    return left + width / 2, top + height / 2


def measured_width(page):
    """The width of the first curve, by the scale bar."""
    value, _, unit = page.text_content(".scale text").replace(",", "").partition(" ")
    length = float(value) * (1000 if unit == "km" else 1)
    return box(page, "path.a")[2] / box(page, ".scale path")[2] * length


def table(path, rows):
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def test_the_wheel_zooms_about_the_pointer_and_the_scale_bar_follows(show):
    page, _ = show(*TRACKS)
    width, metres, at = box(page, "path.a")[2], measured_width(page), place(page, ".number-1")
    page.mouse.move(*at)
    page.mouse.wheel(0, -600)
    page.wait_for_selector("svg.close")
    assert box(page, "path.a")[2] == pytest.approx(8 * width, rel=0.01)
    assert math.dist(place(page, ".number-1"), at) < 8
    assert measured_width(page) == pytest.approx(metres, rel=0.01)


def test_dragging_pans_and_show_all_returns(show):
    page, _ = show(*TRACKS)
    before, (x, y) = box(page, "path.a"), middle(page, ".border")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 70, y - 40, steps=4)
    page.mouse.up()
    page.mouse.move(x, y)
    assert box(page, "path.a")[:2] == pytest.approx([before[0] + 70, before[1] - 40], abs=1)
    page.click("#zoom-in")
    assert box(page, "path.a")[2] == pytest.approx(2 * before[2], rel=0.01)
    page.click("#show-all")
    assert box(page, "path.a") == pytest.approx(before, abs=0.1)


def test_the_keyboard_zooms_and_pans(show):
    page, _ = show(*TRACKS)
    width = box(page, "path.a")[2]
    page.keyboard.press("Tab")
    page.keyboard.press("+")
    left, _, zoomed, _ = box(page, "path.a")
    assert zoomed == pytest.approx(2 * width, rel=0.01)
    page.keyboard.press("ArrowRight")
    assert box(page, "path.a")[0] < left - 50


def test_a_click_on_a_detour_zooms_to_it(show):
    page, result = show(*TRACKS)
    buttons, width = page.locator("li button").all(), box(page, "path.a")[2]
    detours = result["route"]["detours"]
    assert len(buttons) == len(detours) > 1
    left, top, frame_width, frame_height = box(page, ".border")
    for number, (button, detour) in enumerate(zip(buttons, detours, strict=True), 1):
        assert f"{detour['latitude']:.5f}, {detour['longitude']:.5f}" in button.text_content()
        button.click()
        x, y = place(page, ".chosen")
        assert (x, y) == tuple(place(page, f".number-{number}"))
        assert abs(x - left - frame_width / 2) < frame_width / 3
        assert abs(y - top - frame_height / 2) < frame_height / 3
        # The largest is a third of the whole map, so that much zoom is all there is room for.
        assert box(page, "path.a")[2] > 1.2 * width


def test_a_zoom_keeps_the_widths_of_the_tracks_and_brings_more_arrows(show):
    page, _ = show(*TRACKS)
    arrows = page.locator(".arrow-b:visible").count()
    for _ in range(3):
        page.click("#zoom-in")
    assert page.locator(".arrow-b:visible").count() > 2 * arrows > 0
    for line in ["path.a", "path.b", "path.detours-b"]:
        assert page.get_attribute(line, "vector-effect") == "non-scaling-stroke"


def test_the_chart_reads_the_offset_and_leads_to_the_place(show, tmp_path):
    a = table(tmp_path / "a.csv", [(x, 0) for x in range(200)])
    b = table(tmp_path / "b.csv", [(x, 0.5 if x != 150 else 7) for x in range(200)])
    page, _ = show(a, b)
    left, top, width, height = box(page, ".chart rect")
    page.mouse.move(left + 0.25 * width, top + 0.2 * height)
    assert page.text_content("#reading").endswith(": 0.5 off")
    length = 197 + 2 * math.hypot(1, 6.5)
    page.mouse.click(left + (149 + math.hypot(1, 6.5)) / length * width, top + 0.8 * height)
    assert page.text_content("#reading") == "b at 156: 7 off"
    assert math.dist(place(page, ".number-1"), middle(page, ".border")) < 1


def test_the_axes_of_a_plane_follow_the_view(show, tmp_path):
    a = table(tmp_path / "a.csv", [(1000 + x, 50) for x in range(200)])
    b = table(tmp_path / "b.csv", [(1000 + x, 50 if x != 140 else 60) for x in range(200)])
    page, _ = show(a, b)
    assert "point 140" in page.text_content("li button")
    assert page.locator("#streets").count() == 0
    page.click("li button")
    x, y = place(page, ".number-1")
    tick_x = middle(page, "main > svg > .ticks.x path:has(+ :text-is('1,140'))")[0]
    tick_y = middle(page, "main > svg > .ticks.y path:has(+ :text-is('60'))")[1]
    assert (tick_x, tick_y) == pytest.approx((x, y), abs=0.5)


def test_a_signal_zooms_along_its_index_alone(show):
    page, _ = show(*SIGNALS)
    _, top, width, height = box(page, "path.a")
    ticks = page.text_content("main > svg > .ticks.x")
    page.click("li button")
    zoomed = box(page, "path.a")
    assert (zoomed[1], zoomed[3]) == pytest.approx((top, height), abs=0.5)
    assert zoomed[2] > 3 * width
    assert page.text_content("main > svg > .ticks.x").split() != ticks.split()


def test_a_file_name_stays_text(show, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "<img src=x onerror=alert(1)>'\"&amp;.gpx"
    page, _ = show(shutil.copy(TRACKS[0], name), TRACKS[1])
    assert name in page.title() and name in page.text_content("main")
    assert page.locator("img").count() == 0


def test_one_equal_point_each_still_works(show, tmp_path):
    point = table(tmp_path / "point.csv", [(3, 4)])
    page, _ = show(point, point)
    page.click("#zoom-in")
    page.mouse.click(*middle(page, ".chart rect"))
    assert "100% alike" in page.title() and "NaN" not in page.inner_html("main")


def test_a_narrow_screen_shows_the_whole_picture(show):
    page, _ = show(*TRACKS)
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 400
    assert box(page, ".border")[2] > 300
