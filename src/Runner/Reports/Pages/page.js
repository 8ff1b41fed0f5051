for (const menu of document.querySelectorAll(".choice > label > select")) {
  const views = menu.closest(".choice").querySelectorAll(":scope > div");
  const show = () => views.forEach((view, index) => { view.hidden = index !== menu.selectedIndex; });
  menu.addEventListener("change", show);
  addEventListener("pageshow", show); // a reload keeps the menu's choice
}

for (const button of document.querySelectorAll("button.save")) {
  button.addEventListener("click", () => {
    const svg = new XMLSerializer().serializeToString(button.closest("figure").querySelector("svg"));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.download = button.dataset.name;
    link.click();
  });
}

for (const button of document.querySelectorAll("button.copy")) {
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(button.previousElementSibling);
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    button.textContent = "Copied";
  });
}

document.documentElement.dataset.ready = "true";
