using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Designing;

/// <summary>What the words and signs in a design page's tables mean.</summary>
internal static class DesignGlossary
{
    private const string Efficiency =
        "Efficiency is the best plan's criterion divided by this plan's. A plan of 50% needs about twice the units to "
        + "be as precise as the best. For d-optimal with k parameters it is the k-th root of that ratio.";

    private const string Removals =
        "Removals list the survivors that are withdrawn at each failure in turn. 0*5 stands for five zeros, so "
        + "[4, 0*5] withdraws four units at the first failure and none at the next five. first(m), middle(m) and "
        + "last(m) withdraw all spare units at that one of m failures, and even(m) spreads them evenly.";

    public static PageItem[] Paragraphs(bool hasRemovals) =>
        hasRemovals ? [new PageItem.Paragraph(Efficiency), new PageItem.Paragraph(Removals)]
        : [new PageItem.Paragraph(Efficiency)];
}
