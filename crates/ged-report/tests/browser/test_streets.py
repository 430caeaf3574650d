"""The street map, against a tile server on loopback whose map is one black dot."""

import math
import os
import struct
import subprocess
import threading
import zlib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

PROVIDER = "https://tile.openstreetmap.org"
# The middle of the dark pixels of the map, on the screen; null while there are none.
DOT = """() => {
    const canvas = document.querySelector("canvas"), {width, height} = canvas;
    const {data} = canvas.getContext("2d").getImageData(0, 0, width, height);
    let [count, x, y] = [0, 0, 0];
    for (let at = 0; at < width * height; at++) {
        if (data[4 * at + 3] < 255 || data[4 * at] > 180) continue;
        [count, x, y] = [count + 1, x + at % width + 0.5, y + Math.floor(at / width) + 0.5];
    }
    const box = canvas.getBoundingClientRect();
    if (!count) return null;
    return [box.x + x / count / width * box.width, box.y + y / count / height * box.height];
}"""
BARE = """() => {
    const canvas = document.querySelector("canvas");
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((alpha, at) => at % 4 === 3 && alpha < 200).length / (data.length / 4);
}"""
START = """() => {
    const {e, f} = document.querySelector(".pin circle[stroke-width='2.5']").getScreenCTM();
    return [e, f];
}"""


def tile(z, x, y, latitude, longitude):
    """A white PNG, with its part of the dot."""
    side = 256 * 2**z
    column = (longitude + 180) / 360 * side - 256 * x - 0.5
    mercator = math.log(math.tan(math.radians(45 + latitude / 2)))
    row = (1 - mercator / math.pi) / 2 * side - 256 * y - 0.5
    rows = [
        bytes(0 if math.hypot(i - column, j - row) < 5 else 255 for i in range(256))
        if abs(j - row) < 5
        else b"\xff" * 256
        for j in range(256)
    ]
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", 256, 256, 8, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(b"".join(b"\0" + row for row in rows)),
        b"IEND",
    ]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        server, status = self.server, 200
        if self.path == "/plot.html":
            body = server.page.encode()
        else:
            server.asked.append((self.path, self.headers["Referer"]))
            body = tile(*map(int, self.path[1:].removesuffix(".png").split("/")), *server.dot)
            status = server.status
        self.send_response(status)
        self.send_header("Access-Control-Allow-Origin", "*")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    ThreadingHTTPServer.request_queue_size = 64
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        server.asked, server.status = [], 200
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield server
        server.shutdown()


@pytest.fixture
def show(browser, server, tmp_path):
    """Opens the page of a track that starts at the dot, with the server as its provider."""
    faults, file, track = [], tmp_path / "plot.html", tmp_path / "track.csv"
    context = browser.new_context(viewport={"width": 1400, "height": 900})

    def open_page(start=(47.0, 8.0), degrees=0.02, *, as_file=False):
        server.dot, steps = start, [degrees * step / 100 for step in range(101)]
        rows = (f"{start[0] - step / 2},{(start[1] + step + 180) % 360 - 180}\n" for step in steps)
        track.write_text("lat,lon\n" + "".join(rows))
        command = [os.environ.get("GED", "ged"), track, track, "--plot", file]
        subprocess.run(command, check=True, capture_output=True)
        assert PROVIDER in file.read_text()
        server.page = file.read_text().replace(PROVIDER, server.address)
        file.write_text(server.page)
        page, ours = context.new_page(), (server.address, file.as_uri())
        page.on("pageerror", faults.append)
        page.on("request", lambda asked: asked.url.startswith(ours) or faults.append(asked))
        page.goto(file.as_uri() if as_file else f"{server.address}/plot.html")
        return page

    yield open_page
    context.close()
    assert faults == []


def settle(page):
    """Waits until the view has asked for its tiles, and those that came are drawn."""
    page.wait_for_timeout(400)
    page.wait_for_function("() => !trouble.hidden || wanted.every((name) => tiles.get(name))")
    page.evaluate("() => new Promise(requestAnimationFrame)")


def test_tiles_are_asked_for_only_while_the_switch_is_on(show, server):
    page = show()
    page.click("#zoom-in")
    settle(page)
    assert server.asked == [] and not page.is_visible(".credit")

    page.check("#streets")
    settle(page)
    assert page.is_visible(".credit") and not page.is_visible("#trouble")
    assert page.text_content(".credit") == "© OpenStreetMap contributors"
    asked = list(server.asked)
    assert 4 <= len(asked) == len(set(asked)) <= 30
    assert {referrer for _, referrer in asked} == {f"{server.address}/"}

    page.uncheck("#streets")
    page.click("#zoom-in")
    settle(page)
    assert server.asked == asked
    assert not page.is_visible(".credit") and not page.is_visible("canvas")


@pytest.mark.parametrize(
    ("start", "degrees", "zooms"),
    [((47.0, 8.0), 0.05, 2), ((-16.8, 179.99), 0.2, 3), ((70.0, -20.0), 50, 4)],
    ids=["a run", "the antimeridian", "a flight"],
)
def test_tiles_line_up_with_the_tracks_at_every_zoom(show, start, degrees, zooms):
    page = show(start, degrees)
    page.check("#streets")
    for _ in range(zooms + 1):
        settle(page)
        pin = page.evaluate(START)
        assert math.dist(page.evaluate(DOT), pin) < 1
        assert page.evaluate(BARE) < 0.001
        page.mouse.move(*pin)
        page.mouse.wheel(0, -500)


def test_a_refusal_gets_a_plain_message_and_ends_the_requests(show, server):
    page, server.status = show(as_file=True), 403
    page.check("#streets")
    page.wait_for_selector("#trouble")
    assert "could not be loaded" in page.text_content("#trouble")
    assert "opened as a file" in page.text_content("#trouble")
    page.wait_for_load_state("networkidle")
    settle(page)
    asked = len(server.asked)
    page.click("#zoom-in")
    settle(page)
    assert len(server.asked) == asked and page.evaluate(DOT) is None

    server.status = 200
    page.uncheck("#streets")
    page.click("#show-all")
    page.check("#streets")
    settle(page)
    assert page.evaluate(DOT) and not page.is_visible("#trouble")
