// The text around the plot. It reaches the page only through textContent and append, never as HTML.

const MOST_COMMANDS = 200;

function addRow(table, cells, tag = "td") {
  const row = table.insertRow();
  for (const cell of cells) row.appendChild(document.createElement(tag)).append(cell);
  return row;
}

function addFinding(table, finding, className, goTo) {
  const button = document.createElement("button");
  button.textContent = finding.at;
  button.onclick = () => goTo(finding);
  addRow(table, [button, finding.text]).className = className;
}

function writeHeading() {
  document.title = $("title").textContent = report.heading[0];
  $("wiring").textContent = report.heading[1];
  $("verdict").textContent = report.verdict;
  $("verdict").classList.toggle("fail", !report.clean);
  $("verdict").classList.toggle("advice", report.clean && report.causes.length > 0);
  for (const note of report.notes) $("notes").appendChild(document.createElement("p")).append(note);
}

function listFindings(goTo) {
  const { causes, faults, faultsLeftOut, margins } = report;
  for (const cause of causes) addFinding($("advice"), cause, "advice", goTo);
  for (const fault of faults) addFinding($("faults"), fault, fault.certain ? "certain" : "doubt", goTo);
  if (faultsLeftOut) addRow($("faults"), ["", `and ${faultsLeftOut} more kinds: the plot shows them all`]);
  $("advice-section").hidden = !causes.length;
  $("fault-section").hidden = !faults.length;
  margins.forEach((cells, n) => addRow($("margins"), cells, n ? "td" : "th"));
}

function listCommands({ t, text }) {
  const first = countBefore(t, view.from);
  const count = countUpTo(t, view.from + view.span) - first;
  $("commands").replaceChildren();
  for (let n = first; n < first + Math.min(count, MOST_COMMANDS); n++) {
    addRow($("commands"), [formatTime(t[n], 1000), text(n)]);
  }
  if (count > MOST_COMMANDS) addRow($("commands"), ["", `and ${count - MOST_COMMANDS} more: zoom in`]);
}
