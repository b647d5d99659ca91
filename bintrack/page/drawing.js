// A layer's lines, dots and marks, as one group for the map.
const COLORS = ["#d6402b", "#2f7fd4", "#2e9149", "#a057c5", "#d98a00", "#00929c"];
// It keeps a file's own colour visible, be that white or black.
const EDGE_COLOR = "#777";
// Beyond these, markers make the map slow, and labels and marks hide it.
const MAX_MARKERS = 2000, MAX_LABELS = 25, MAX_MARKED_LINES = 25;

/** `colorOf` gives the colour for a feature, by its number, where it has none of its own. */
function drawn(layer, colorOf) {
  const group = L.layerGroup(), travelled = [];
  let start = 0;
  layer.data.features.forEach((feature, number) => {
    const runs = feature.sizes.map((size) => layer.places.slice(start, (start += size)));
    drawFeature(group, feature, runs, colorOf(number));
    const filled = runs.filter((run) => run.length);
    if (["track", "route"].includes(feature.kind) && filled.length) travelled.push([filled[0][0], filled.at(-1).at(-1)]);
  });
  drawWaypoints(group, layer);
  const marked = travelled.length > MAX_MARKED_LINES ? [[travelled[0][0], travelled.at(-1)[1]]] : travelled;
  for (const [first, last] of marked) {
    // The end is smaller and on top, so that a loop shows both.
    drawMark(group, first, "Start", 20, 0);
    drawMark(group, last, "End", 12, 1000);
  }
  return group;
}

function drawFeature(group, feature, runs, fallbackColor) {
  const isNetwork = feature.kind === "network", shape = feature.kind === "area" ? L.polygon : L.polyline;
  for (const own of new Set(feature.colors)) {
    const color = own || fallbackColor, alike = runs.filter((_, i) => feature.colors[i] === own);
    const lines = isNetwork ? feature.connections.map((pair) => pair.map((i) => runs[0][i])) : alike.filter((run) => run.length > 1);
    if (lines.length && own) shape(lines, { color: EDGE_COLOR, weight: 5, fill: false, interactive: false }).addTo(group);
    if (lines.length) shape(lines, { color, weight: 3, interactive: false }).addTo(group);
    drawDots(group, isNetwork ? runs[0] : alike.filter((run) => run.length === 1).flat(), own ? EDGE_COLOR : color);
  }
}

function drawDots(group, dots, color) {
  if (dots.length > MAX_MARKERS) {
    // One path of zero-length lines costs far less than a layer for each dot.
    L.polyline(dots.map((dot) => [dot, dot]), { color, weight: 5, smoothFactor: 0, interactive: false }).addTo(group);
    return [];
  }
  const style = { radius: 5, color: "#fff", weight: 1.5, fillColor: color, fillOpacity: 1, interactive: false };
  return dots.map((dot) => L.circleMarker(dot, style).addTo(group));
}

function drawWaypoints(group, { data, places, firstWaypoint }) {
  drawDots(group, places.slice(firstWaypoint), "#5b7385").forEach((marker, index, markers) => {
    if (data.waypointColors[index]) marker.setStyle({ fillColor: data.waypointColors[index], color: EDGE_COLOR });
    const name = data.names[firstWaypoint + index];
    if (!name || markers.length > MAX_LABELS) return;
    // Leaflet would take a string for HTML.
    marker.bindTooltip(make("span", { textContent: name }), { permanent: true, direction: "right", offset: [8, 0] });
  });
}

function drawMark(group, place, title, size, zIndexOffset) {
  const icon = L.divIcon({ className: title.toLowerCase(), iconSize: [size, size] });
  L.marker(place, { icon, title, zIndexOffset, keyboard: false, bubblingMouseEvents: true }).addTo(group);
}
