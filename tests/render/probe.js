// What the tests add to a widget's window: a clock that they move, and a way to read the screen.
{
  // The engine reads Date.now on every frame, whatever time it was started with.
  const realNow = Date.now;
  let offset = 0;
  Date.now = () => realNow() + offset;

  window.probe = {
    taps: [],
    problems: [],

    async settle() {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    },

    async draw({ now, ...options }) {
      await started;
      offset = now - realNow();
      const [taps, problems] = ([probe.taps, probe.problems] = [[], []]);
      await draw({ ...options, onTap: (tap) => taps.push(tap), onProblem: (text) => problems.push(text) });
      await probe.settle();
    },

    async update(store) {
      await update(store);
      await probe.settle();
    },

    async advance(milliseconds) {
      offset += milliseconds;
      await probe.settle();
    },

    // The text of each Text component that is displayed, with its edges in the viewport.
    boxes() {
      return [...document.querySelectorAll("p")]
        .filter((element) => element.checkVisibility() && element.innerText.trim())
        .map((element) => {
          const range = document.createRange();
          range.selectNodeContents(element);
          const { left, top, right, bottom } = range.getBoundingClientRect();
          const struck = [...element.querySelectorAll("*")].some((part) =>
            getComputedStyle(part).textDecorationLine.includes("line-through"),
          );
          const size = parseFloat(getComputedStyle(element).fontSize);
          return { text: element.innerText.trim(), left, top, right, bottom, size, struck };
        });
    },
  };
}
