// Acts as a reader of the report, and leaves what it saw, and the command that it copied, in the title.
addEventListener("load", () => {
  const all = selector => [...document.querySelectorAll(selector)];
  const toggle = (image, box) => {
    const display = () => getComputedStyle(document.querySelector(image)).display;
    const before = display();
    document.querySelector(`input[value=${box}]`).click();
    return `${before},${display()}`;
  };

  const statuses = all(".test > summary > span").map(span => span.textContent);
  const ignored = toggle("img.ignored", "marked");
  const heat = toggle("img.heat", "heated");
  document.querySelector(".accept button").click();
  const command = getSelection().toString();
  const search = document.querySelector("input[type=search]");
  search.value = "COUNT";
  search.dispatchEvent(new Event("input"));
  const shown = all(".test").filter(test => !test.hidden).length;
  document.title = `${statuses}; ignored ${ignored}; heat ${heat}; filtered ${shown}|${btoa(command)}`;
});
