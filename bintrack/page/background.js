// The map's tiles, which are fetched only while the box is ticked.
const OPENSTREETMAP_CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
const FROM_A_FILE = "This page is a saved file, to which tile servers may answer “Access blocked”. " +
  "For a background, run bintrack view without -o, or put the page on a web server.";
const NO_TILES = "The background did not load: there is no connection, or its server refused. The track does not need it.";

function offerBackground(map) {
  const box = byId("background"), help = byId("tile-help"), url = box.dataset.tiles;
  const attribution = url.includes("openstreetmap.org/") ? OPENSTREETMAP_CREDIT : "";
  const tiles = L.tileLayer(url, { maxZoom: 22, maxNativeZoom: 19, attribution });
  // A refusal can come as a picture, which looks like success from here. So a saved page explains itself at once.
  const standing = location.protocol === "file:" ? FROM_A_FILE : "";
  const tell = (text) => Object.assign(help, { textContent: text, hidden: !text || !box.checked });
  tiles.on("loading", () => tell(standing));
  tiles.on("tileerror", () => tell(`${NO_TILES} ${standing}`));
  box.onchange = () => {
    if (box.checked) tiles.addTo(map);
    else tiles.remove();
    tell(standing);
  };
}
