"""The built site, opened from disk in headless Chromium with the network off."""

import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
import reference
from navigation import ROOT, notebooks, page_name
from playwright.sync_api import sync_playwright

pytestmark = pytest.mark.xdist_group("site")  # one worker, so one build

PHONE = {"width": 360, "height": 740}
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-first-run",
]
RAW_LATEX = re.compile(r"\\[a-zA-Z]{2,}|\\[(\[]|\$[^$\n]+\$|\$\$")
DIRECTIVE = re.compile(r"^#\|.*", re.MULTILINE)

INSPECT = """async () => {
    await window.MathJax?.startup.promise;
    await document.fonts.ready;
    const all = (selector) => [...document.querySelectorAll(selector)];
    const main = document.querySelector("main");
    const prose = main.cloneNode(true);
    prose.querySelectorAll("pre, code, mjx-container, style, .tex2jax_ignore table").forEach((node) => node.remove());
    const scrolls = (node) => node && node !== main
        && (getComputedStyle(node).overflowX !== "visible" || scrolls(node.parentElement));
    return {
        links: all("a[href]").map((link) => link.href),
        images: all("img").filter((image) => !image.naturalWidth).map((image) => image.src),
        maths: all("mjx-merror, mjx-mtext[style*=red], .math:not(:has(mjx-container))").map((node) => node.textContent),
        wide: all("main *")
            .filter((node) => node.getBoundingClientRect().right > innerWidth + 1 && !scrolls(node.parentElement))
            .map((node) => node.outerHTML.slice(0, 120)),
        width: document.documentElement.scrollWidth,
        prose: prose.textContent,
        text: main.textContent,
    };
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    built = subprocess.run([sys.executable, ROOT / "docs/build.py", folder], capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    return folder


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if program is None:
        pytest.skip("Chromium is not on PATH, so the site cannot be opened in a browser.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture
def page(browser):
    with browser.new_context(viewport=PHONE, offline=True) as context:
        yield context.new_page()


@cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]*)"', path.read_text(encoding="utf-8")))


@cache
def is_broken(link):
    url = urlsplit(link)
    if url.scheme != "file":
        return False
    path = Path(url2pathname(url.path))
    return not path.is_file() or (bool(url.fragment) and unquote(url.fragment) not in anchors(path))


def faults(page, path):
    """What is wrong with a page at the width of a phone."""
    found = []
    page.on("console", lambda message: message.type == "error" and found.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: found.append(f"script: {error}"))
    page.on("requestfailed", lambda request: found.append(f"not loaded: {request.url}"))
    page.goto(path.as_uri())
    seen = page.evaluate(INSPECT)
    kinds = {
        "broken link": filter(is_broken, seen["links"]),
        "missing image": seen["images"],
        "bad maths": seen["maths"],
        "raw LaTeX": RAW_LATEX.findall(seen["prose"]),
        "directive": DIRECTIVE.findall(seen["text"]),
        "too wide": seen["wide"][:3] or ["the page"] * (seen["width"] > PHONE["width"]),
    }
    return found + [f"{kind}: {item}" for kind, items in kinds.items() for item in items]


def test_every_notebook_and_public_name_is_on_the_site(site):
    assert [path for path in notebooks() if not (site / f"{page_name(path)}.html").is_file()] == []
    for package in reference.packages():
        documented = anchors(site / f"api/{reference.short_name(package)}.html")
        assert {f"coda_nb.{name}" for name in reference.public(package)} <= documented


def test_no_page_has_a_fault(page, site):
    paths = [path for path in sorted(site.rglob("*.html")) if "_static" not in path.parts]
    found = [f"{path.relative_to(site)}: {fault}" for path in paths for fault in faults(page, path)]
    assert len(paths) > len(list(notebooks()))
    assert not found, "\n".join(found)


def test_each_kind_of_fault_is_seen(page, tmp_path):
    (tmp_path / "bad.html").write_text(
        '<main><a href="#gone">link</a> <img src="gone.png"> <p>$x^2$</p> <span class="math">x</span>\n'
        '<pre>#| export</pre> <div style="width: 900px">wide</div> <script>fail()</script></main>'
    )
    kinds = {fault.partition(":")[0] for fault in faults(page, tmp_path / "bad.html")}
    assert kinds == {
        *("console", "script", "not loaded", "broken link", "missing image"),
        *("bad maths", "raw LaTeX", "directive", "too wide"),
    }


def test_search_finds_find_markers(page, site):
    page.goto((site / "search.html").as_uri() + "?q=find_markers")
    page.locator("#search-results li a").first.click()
    page.wait_for_url("**/api/markers.html#coda_nb.find_markers")
    assert "n_bootstrap" in page.locator("dl:has(> dt:target)").inner_text()
