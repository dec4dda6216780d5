// A message with a progress bar, in view wherever the page is scrolled to. There is one at a time.

export function showNotice(text) {
  document.getElementById("working")?.remove();
  const notice = document.createElement("div");
  notice.id = "working";
  notice.className = "alert alert-info position-fixed bottom-0 start-50 translate-middle-x z-3 text-nowrap";
  notice.innerHTML = '<p class="mb-1" role="status"></p><progress class="w-100" aria-label="Progress"></progress>';
  document.body.append(notice);
  notice.firstChild.textContent = text;
  return notice;
}
