using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

[Collection(nameof(SharedStudy))]
public class BrowserTests(SharedStudy study)
{
    // Shows the report in frames as wide as a phone, a wide screen and A4 within its margins. It uses each as a reader
    // would, and leaves what it saw in the document.
    private const string Harness = """
        <!DOCTYPE html><meta charset="utf-8"><body>
        <iframe src="report.html" width="390" height="800"></iframe>
        <iframe src="report.html" width="1800" height="800"></iframe>
        <iframe src="report.html" width="703" height="800"></iframe>
        <script>
        const box = element => element.getBoundingClientRect();
        function look(view, onPaper) {
          const page = view.document, root = page.documentElement;
          const all = selector => [...page.querySelectorAll(selector)];
          const shown = selector => all(selector).filter(element => box(element).width > 0);
          const texts = elements => elements.map(element => element.textContent);
          const menu = page.querySelector(".choice select");
          const visible = () =>
            [...menu.closest(".choice").querySelectorAll(":scope > div")].findIndex(one => one.offsetHeight);
          const views = [visible()], errors = [shown(".errors ~ * .error").length];
          menu.selectedIndex = 1;
          menu.dispatchEvent(new Event("change"));
          page.querySelector(".errors input").click();
          views.push(visible());
          errors.push(shown(".errors ~ * .error").length);
          let saved;
          view.Blob = function (parts) { saved = parts[0]; };
          view.URL.createObjectURL = () => "#";
          view.HTMLAnchorElement.prototype.click = () => {};
          shown("button.save")[0].click();

          const widest = shown(".scroll").sort((one, other) => other.scrollWidth - one.scrollWidth)[0];
          const entries = holder => texts([...holder.querySelectorAll("td")]).sort().join();
          view.pinLabels(widest);
          widest.scrollLeft = widest.scrollWidth;
          const label = [...widest.querySelectorAll("tbody tr:first-child .label")].at(-1);
          const scrolling =
            { scrolled: widest.scrollLeft, frame: widest.clientWidth, label: box(label).left - box(widest).left };
          if (onPaper) {
            view.dispatchEvent(new Event("beforeprint"));
            [...page.styleSheets[0].cssRules].find(rule => rule.media?.mediaText === "print").media.mediaText = "all";
          }

          const outside = text => {
            const [inner, outer] = [box(text), box(text.closest("svg"))];
            return inner.left < outer.left - 1 || inner.right > outer.right + 1
              || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
          };
          const letters = shown("svg text");
          return {
            ...scrolling, views, errors, saved, title: page.title, ready: root.dataset.ready,
            foreign: page.scripts.length - 1 + page.images.length
              + view.performance.getEntriesByType("resource").length,
            sections: texts(all("h2")), headings: texts(all("th")),
            labels: texts(all(".legend svg > title")),
            names: all("button.save").map(button => button.dataset.name),
            clipped: texts(letters.filter(outside)),
            smallest: Math.min(
              ...letters.map(text => text.getAttribute("font-size") * text.closest("svg").getScreenCTM().a)),
            overflow: root.scrollWidth - root.clientWidth,
            covered: box(page.querySelector("nav")).height - parseFloat(view.getComputedStyle(root).scrollPaddingTop),
            pieces: shown(".pieces table").length,
            cut: shown("table").filter(table => box(table).right > 703).length,
            lost: all(".pieces").filter(holder => entries(holder) !== entries(holder.previousSibling)).length,
          };
        }
        onload = () => { document.body.dataset.seen = JSON.stringify([0, 1, 2].map(i => look(frames[i], i === 2))); };
        </script>
        """;

    [SkippableFact]
    public void Report_WorksOnAPhoneAWideScreenAndPaper_WithoutANetwork()
    {
        string chromium = OutsideProgram.Require("chromium", "chromium-browser", "google-chrome");
        using var folder = new Workspace();
        study.Workspace.Succeed(
            "report", SharedStudy.Folder, "--out", folder.PathOf("report.html"), "--where",
            "n=4,20", "--where", "lambda=1");
        Outcome browser = folder.RunProgram(
            chromium, "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
            "--allow-file-access-from-files", "--hide-scrollbars", "--host-resolver-rules=MAP * ~NOTFOUND",
            $"--user-data-dir={folder.PathOf("profile")}", "--dump-dom",
            new Uri(folder.Write("frames.html", Harness)).AbsoluteUri);
        JsonElement[] seen = [.. JsonElement.Parse(
            WebUtility.HtmlDecode(Regex.Match(browser.Output, "data-seen=\"([^\"]*)\"").Groups[1].Value))
                .EnumerateArray()];
        var (phone, wide, paper) = (seen[0], seen[1], seen[2]);

        Assert.All(seen, view =>
        {
            Assert.Equal(("study", "true"), (Text(view, "title"), Text(view, "ready")));
            Assert.Equal((0, 0), (Number(view, "foreign"), Number(view, "overflow")));
            Assert.Equal([0, 1], List<int>(view, "views"));
            Assert.Empty(List<string>(view, "clipped"));
            Assert.InRange(Number(view, "smallest"), 7, 16);
            Assert.True(Number(view, "covered") <= 0, "The menu covers the heading that it leads to.");
            Assert.True(List<int>(view, "errors") is [0, > 0], "The switch does not show the errors.");
        });
        Assert.Equal("Sensitivity", List<string>(wide, "sections")[0]);
        Assert.All(SharedStudy.Names, name => Assert.Contains(name, List<string>(wide, "headings")));
        Assert.All(SharedStudy.Names, name => Assert.Contains($"Quadrature, {name}", List<string>(wide, "labels")));
        Assert.Distinct(List<string>(wide, "names"));
        Assert.Equal("{http://www.w3.org/2000/svg}svg", XElement.Parse(Text(wide, "saved")).Name);
        Assert.InRange(Number(wide, "frame"), 1700, 1800);
        Assert.True(Number(phone, "scrolled") > 390, "No table is wide enough to test.");
        Assert.InRange(Number(phone, "label"), 0, 200);
        Assert.True(Number(paper, "pieces") > 1, "No table is wide enough to test.");
        Assert.Equal((0, 0), (Number(paper, "cut"), Number(paper, "lost")));
    }

    private static string Text(JsonElement view, string name) => view.GetProperty(name).GetString();

    private static double Number(JsonElement view, string name) => view.GetProperty(name).GetDouble();

    private static T[] List<T>(JsonElement view, string name) => view.GetProperty(name).Deserialize<T[]>();
}
