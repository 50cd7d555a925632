// The top row: links, location updates and the store.
import { get, readMetrics, repeat } from "./api.js";
import { $, badge, count, html, svg, tableRow } from "./dom.js";

const period = 2000;
const bars = 60;
const totals = [];

export function startOverview(node) {
  repeat(period, async () => {
    try {
      const [health, metric] = await Promise.all([get("healthz"), readMetrics()]);
      showLinks(health);
      showUpdates(metric);
      await showStore(node, metric);
      $("#health").replaceChildren(badge(health.status, health.trouble ?? "serving"));
    } catch (fault) {
      $("#health").replaceChildren(badge("trouble", fault.message));
    }
  });
}

function showLinks({ links, open_dialogues }) {
  const rows = links.map(link => tableRow([link.name, link.transport, badge(link.state)]));
  $("#links").replaceChildren(...rows);
  $("#dialogues").textContent = links.length > 0 ? `Open dialogues: ${count(open_dialogues)}` : "None is configured.";
}

// An HLR or a GLR counts the downloads that it sends, and a VLR or an SGSN those that it receives.
function showUpdates(metric) {
  const now = {
    skipped: metric("downloads_skipped_total") + metric("updates_retained_total"),
    downloaded: metric("downloads_sent_total") + metric("updates_downloaded_total"),
  };
  $("#skipped").textContent = count(now.skipped);
  $("#downloaded").textContent = count(now.downloaded);
  totals.push(now);
  totals.splice(0, totals.length - bars - 1);

  // A node that restarts counts from zero again.
  const growth = (name, index) => Math.max(0, totals[index + 1][name] - totals[index][name]);
  drawChart(totals.slice(1).map((_, index) => [growth("skipped", index), growth("downloaded", index)]));
}

function drawChart(samples) {
  const { width, height } = $("#chart").viewBox.baseVal;
  const [floor, pitch] = [height - 16, width / bars];
  const peak = Math.max(0, ...samples.map(([skipped, downloaded]) => skipped + downloaded));
  const scale = floor / Math.max(peak, 2);
  const caption = peak > 0 ? `tallest bar: ${count(peak)}` : "waiting for updates";
  const bar = (kind, x, top, size) =>
    svg("rect", { class: kind, x, y: floor - top * scale, width: pitch - 1, height: size * scale });
  $("#chart").replaceChildren(
    svg("line", { x2: width, y1: floor, y2: floor }),
    svg("text", { class: "quiet", y: height - 2 }, "2 min ago"),
    svg("text", { class: "quiet", x: width, y: height - 2, "text-anchor": "end" }, caption),
    ...samples.flatMap(([skipped, downloaded], index) => {
      const x = width - (samples.length - index) * pitch;
      return [bar("spent", x, downloaded, downloaded), bar("saved", x, downloaded + skipped, skipped)];
    }));
}

async function showStore(node, metric) {
  const figures = Object.entries(await countRecords(node.role, metric));
  $("#store").replaceChildren(...figures.map(([name, number]) => html("p", {}, html("b", {}, count(number)), name)));
  if (node.role === "hlr") {
    const [skipped, sent] = [metric("cancels_skipped_total"), metric("cancels_sent_total")];
    $("#capacity").textContent = `Cancels: ${count(skipped)} skipped, ${count(sent)} sent`;
  } else {
    const [used, evicted] = [figures.reduce((sum, [, number]) => sum + number, 0), metric("evictions_total")];
    Object.assign($("#occupancy"), { hidden: false, max: node.capacity, value: used });
    $("#capacity").textContent = `${count(used)} of ${count(node.capacity)} used, ${count(evicted)} evicted`;
  }
}

async function countRecords(role, metric) {
  switch (role) {
    case "hlr":
      // Every search gives the total, and one by MSISDN does not walk the store.
      return { subscribers: (await get("v1/subscribers?msisdn=1")).total };
    case "glr":
      return { profiles: metric("glr_profiles") };
    default:
      return Object.fromEntries(
        ["attached", "detached", "retained"].map(state => [state, metric("visitors", `"${state}"`)]));
  }
}
