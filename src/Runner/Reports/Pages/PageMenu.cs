using System.Xml.Linq;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Pages;

/// <summary>
/// A menu that takes its options one at a time, from coarse to fine, for as long as the page has room.
/// </summary>
internal sealed class PageMenu(PageItem.Choice choice)
{
    public const int BytesAroundOption = 24;

    private readonly Queue<int> waiting =
        new(Enumerable.Range(0, choice.Options.Count).OrderByDescending(int.TrailingZeroCount));

    private readonly SortedList<int, (XElement Label, XElement View)> placed = [];

    /// <summary>Empty until <see cref="Finish"/>.</summary>
    public XElement Element { get; } = Html.Element("div", Html.Class("choice"));

    public bool CanGrow => waiting.Count > 0;

    /// <param name="place">Renders an option, given its label, or gives null for want of room.</param>
    public void Grow(Func<XElement, PageItem, XElement?> place)
    {
        if (!waiting.TryDequeue(out int index))
        {
            return;
        }

        XElement label = Html.Element("option", choice.Options[index].Name);
        if (place(label, choice.Options[index].Item) is { } view)
        {
            placed.Add(index, (label, view));
        }
        else
        {
            waiting.Clear();
        }
    }

    public void Finish() => Element.Add(
        Html.Element("label", "Show ", Html.Element("select", placed.Values.Select(option => option.Label))),
        placed.Values.Select(
            (option, i) => Html.Element("div", i > 0 ? new XAttribute("hidden", "") : null, option.View)),
        placed.Count == choice.Options.Count ? null : Html.Element(
            "p",
            $"To keep the page under 10 MB, this menu has {Wording.Count(placed.Count)} of its "
                + $"{Wording.Count(choice.Options.Count)} choices."));
}
