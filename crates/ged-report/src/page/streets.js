// The street map. Nothing is asked of its server until the reader turns it on, and then only the
// tiles in view. They are in the web's Mercator, and are bent to fit the drawing's projection, `map`.
const streets = one("#streets"), trouble = one("#trouble");
const TILE = 256, DEEPEST = 19, MOST_TILES = 64, SHARPNESS = 2;
// WGS 84: the radius of the equator, and the square of the eccentricity.
const EQUATOR = 6378137, SQUASH = 6.69437999014e-3;
const { PI, sin, cos, atan2, hypot } = Math;

const layer = add(one(".frame"), "foreignObject", { width, height, display: "none" });
one(".frame").prepend(layer);
const canvas = layer.appendChild(document.createElement("canvas"));
Object.assign(canvas, { width: SHARPNESS * width, height: SHARPNESS * height, style: "display: block; width: 100%" });
const credit = add(sheet, "a", { class: "credit", href: "https://www.openstreetmap.org/copyright", target: "_blank", display: "none" });
add(credit, "text", { x: left + width - 6, y: upper + height - 7, "text-anchor": "end" }, "© OpenStreetMap contributors");
sheet.setAttribute("role", "group");

// From a place on the Mercator square, whose sides are 1, to a pixel of the drawing.
function fromSquare(u, v) {
  const longitude = (2 * u - 1) * PI, latitude = Math.atan(Math.sinh((1 - 2 * v) * PI));
  const normal = EQUATOR / Math.sqrt(1 - SQUASH * sin(latitude) ** 2), ring = normal * cos(latitude);
  const point = [ring * cos(longitude), ring * sin(longitude), normal * (1 - SQUASH) * sin(latitude)];
  const [east, north, up] = map.axes.map((axis) => axis.reduce((sum, part, k) => sum + part * (point[k] - map.origin[k]), 0));
  const aside = hypot(east, north) || 1, stretch = (map.radius * atan2(aside, map.radius + up)) / aside / map.perPixel;
  return [map.centre[0] + east * stretch, map.centre[1] - north * stretch];
}

// The way back, on a sphere, which is near enough to choose tiles by.
function toSquare(pixel) {
  const east = (pixel[0] - map.centre[0]) * map.perPixel, north = (map.centre[1] - pixel[1]) * map.perPixel;
  const arc = hypot(east, north) || 1, angle = arc / map.radius, shrink = sin(angle) / angle;
  const local = [east * shrink, north * shrink, map.radius * (cos(angle) - 1)];
  const [x, y, z] = map.origin.map((start, k) => local.reduce((sum, part, axis) => sum + part * map.axes[axis][k], start));
  return [0.5 + atan2(y, x) / (2 * PI), 0.5 - Math.asinh(z / ((1 - SQUASH) * hypot(x, y))) / (2 * PI)];
}

// Each as "z/x/y", at about their own size on the screen.
function tilesInView() {
  const places = [];
  for (let i = 0; i <= 48; i++) {
    for (let j = 0; j <= 32; j++) places.push(toSquare(fromView([(i * width) / 48, (j * height) / 32])));
  }
  const around = (2 * PI * EQUATOR) / Math.cosh((1 - 2 * toSquare(middle)[1]) * PI);
  const perScreenPixel = map.perPixel / zoom / sheet.getScreenCTM().a;
  for (let z = clamp(Math.round(Math.log2(around / TILE / perScreenPixel)), 0, DEEPEST); ; z--) {
    const name = ([u, v]) => [z, Math.floor((u % 1) * 2 ** z), Math.floor(v * 2 ** z)].join("/");
    const names = new Set(places.filter(([, v]) => v >= 0 && v < 1).map(name));
    if (names.size <= MOST_TILES) return [...names];
  }
}

// A tile that spans much of the Earth is drawn in cells, each small enough to be flat within a pixel.
function drawTile(pen, name, image) {
  const [z, x, y] = name.split("/").map(Number), cells = Math.ceil(Math.sqrt(3200 / 2 ** z)), size = image.width / cells;
  const corner = (i, j) => toView(fromSquare((x + i / cells) / 2 ** z, (y + j / cells) / 2 ** z)).map((at) => SHARPNESS * at);
  for (let i = 0; i < cells; i++) {
    for (let j = 0; j < cells; j++) {
      const from = corner(i, j), [across, down] = [corner(i + 1, j), corner(i, j + 1)].map((to) => [to[0] - from[0], to[1] - from[1]]);
      const longest = Math.max(hypot(...across), hypot(...down));
      // The projection tears on the far side of the Earth.
      if (longest / SHARPNESS / zoom > map.radius / map.perPixel) continue;
      pen.setTransform(...across, ...down, ...from);
      // One pixel more, so that no seam shows.
      pen.drawImage(image, i * size, j * size, size, size, 0, 0, 1 + 1 / longest, 1 + 1 / longest);
    }
  }
}

// Tiles by name: an image, or null while it is on its way or if it failed.
const tiles = new Map();
let wanted = [], settling, painting;

function paint() {
  cancelAnimationFrame(painting);
  painting = requestAnimationFrame(() => {
    const pen = canvas.getContext("2d");
    pen.reset();
    for (const name of wanted) if (tiles.get(name)) drawTile(pen, name, tiles.get(name));
    // Paler, so that its roads are not taken for the tracks.
    pen.resetTransform();
    pen.fillStyle = "#fff6";
    pen.fillRect(0, 0, canvas.width, canvas.height);
  });
}

async function load(name) {
  const [z, x, y] = name.split("/");
  tiles.set(name, null);
  try {
    // An image element would show a refusal as if it were a tile. The provider requires a referrer.
    const address = streets.dataset.tiles.replace("{z}", z).replace("{x}", x).replace("{y}", y);
    const answer = await fetch(address, { referrerPolicy: "origin" });
    if (!answer.ok) throw new Error(answer.status);
    tiles.set(name, await createImageBitmap(await answer.blob()));
    paint();
  } catch {
    const remedy = ' OpenStreetMap may refuse a page that is opened as a file: run "python3 -m http.server --bind 127.0.0.1" in its folder, and open it from there.';
    trouble.textContent = `The street map could not be loaded. Switch it off and on to try again.${location.protocol === "file:" ? remedy : ""}`;
    trouble.hidden = !streets.checked;
  }
}

function request() {
  // A server that has refused is left alone.
  if (!streets.checked || !trouble.hidden) return;
  wanted = tilesInView();
  if (tiles.size > 4 * MOST_TILES) for (const name of tiles.keys()) if (!wanted.includes(name)) tiles.delete(name);
  wanted.filter((name) => !tiles.has(name)).forEach(load);
  paint();
}

streets.onchange = () => {
  for (const part of [layer, credit]) part.setAttribute("display", streets.checked ? "inline" : "none");
  if (!trouble.hidden) for (const [name, image] of tiles) if (!image) tiles.delete(name);
  trouble.hidden = true;
  request();
};

// Views that the reader only passes through cost the server nothing.
main.addEventListener("view", () => {
  if (!streets.checked) return;
  paint();
  clearTimeout(settling);
  settling = setTimeout(request, 200);
});
