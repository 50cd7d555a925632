import { get, setToken } from "./api.js";
import { $, badge, onSubmit } from "./dom.js";
import { startMobile } from "./mobile.js";
import { startOverview } from "./overview.js";
import { startRecords } from "./records.js";
import { startTrace } from "./trace.js";

async function open() {
  const node = await get("v1/node");
  node.name = `${node.role.toUpperCase()} ${node.number}`;
  document.title = $("#title").textContent = node.name;
  $("#mode").textContent = `Super-Charger ${node.super_charger ? "on" : "off"}`;
  for (const element of document.querySelectorAll("[data-roles]")) {
    element.hidden = !element.dataset.roles.split(" ").includes(node.role);
  }

  startOverview(node);
  startRecords(node);
  startMobile(node);
  startTrace(node);
  $("#sign-in").remove();
  $("main").hidden = false;
}

onSubmit($("#sign-in"), async () => {
  setToken($("#sign-in").elements.token.value.trim());
  await open().catch(fault => {
    throw fault.status === 401 ? new Error("That is not the token.") : fault;
  });
});

open().catch(fault => {
  if (fault.status === 401) {
    $("#sign-in").hidden = false;
    $("#sign-in").elements.token.focus();
  } else {
    $("#health").replaceChildren(badge("trouble", fault.message));
  }
});
