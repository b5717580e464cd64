/** Waits until the page has stopped asking for frames, and its timers have had their time. */
export function atRest(page) {
  return page.evaluate(async () => {
    const request = requestAnimationFrame;
    let isBusy = true;
    window.requestAnimationFrame = (paint) => {
      isBusy = true;
      return request(paint);
    };
    while (isBusy) {
      isBusy = false;
      await new Promise((done) => request(() => request(() => setTimeout(done, 350))));
    }
    window.requestAnimationFrame = request;
  });
}
