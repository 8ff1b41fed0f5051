namespace SimFarm.SimRunner.Reports.StudyReport;

internal static class EvenSpread
{
    /// <summary>As few chunks as the size allows, without a small one left over.</summary>
    public static IEnumerable<T[]> Chunks<T>(List<T> items, int most) =>
        items.Chunk((int)Math.Ceiling(items.Count / Math.Ceiling(items.Count / (double)most)));

    /// <summary>The first, the last and some between.</summary>
    public static IEnumerable<T> Pick<T>(List<T> items, int most) => items.Count <= most
        ? items
        : Enumerable.Range(0, most).Select(index => items[(int)((long)index * (items.Count - 1) / (most - 1))]);
}
