// A long report takes seconds to make. Until it arrives, the link to it says so.

const PATIENCE = 30_000; // A browser that downloads PDFs never leaves the page, nor says when it is done.

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (!link?.pathname.endsWith("/report.pdf") || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const notice = document.createElement("p");
  notice.className = "alert alert-info position-fixed bottom-0 start-50 translate-middle-x z-3 text-nowrap";
  notice.role = "status";
  notice.innerHTML = '<span class="spinner-border spinner-border-sm me-2"></span>Making the PDF…';
  document.body.append(notice);
  for (const done of ["blur", "pagehide", "pointerdown"]) addEventListener(done, () => notice.remove(), { once: true });
  setTimeout(() => notice.remove(), PATIENCE);
});
