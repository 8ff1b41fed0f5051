namespace SimFarm.Estimators.Censoring;

/// <summary>Gives drawn units windows that hold them. Every such matching has the same likelihood.</summary>
internal static class WindowMatching
{
    /// <summary>Each unit takes, of the windows that have opened, the one that closes first.</summary>
    /// <param name="rows">In ascending order, each with the law that it stands under.</param>
    /// <param name="windows">In ascending order.</param>
    public static IEnumerable<(Observation Seen, int Law, Observation Window)> Match(
        IEnumerable<(Observation Seen, int Law)> rows, IReadOnlyList<Observation> windows)
    {
        var waiting = new Queue<Observation>(windows.SelectMany(window => Enumerable.Repeat(window, window.Count)));
        var open = new PriorityQueue<Observation, double>();
        foreach ((Observation seen, int law) in rows)
        {
            // A survivor may leave at its entry, but a failure comes after it.
            while (waiting.TryPeek(out Observation next)
                && (next.Lower < seen.Lower || (next.Lower == seen.Lower && !seen.IsExact)))
            {
                open.Enqueue(waiting.Dequeue(), next.Upper);
            }

            int left = seen.Count;
            for (; left > 0 && open.Count > 0; left--)
            {
                yield return (seen with { Count = 1 }, law, open.Dequeue());
            }

            if (left > 0)
            {
                yield return (seen with { Count = left }, law, Window.None);
            }
        }
    }
}
