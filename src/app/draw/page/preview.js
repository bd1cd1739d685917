// Starts the page that `--preview` writes.

takeScene(JSON.parse(byId("data").textContent));
showAll(design.concat(moves));
// A link that ends in #line=120 opens on that line.
const linked = /line=(\d+)/.exec(location.hash);
if (linked) select(moveAtLine(Number(linked[1])));
