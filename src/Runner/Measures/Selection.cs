namespace SimFarm.SimRunner.Measures;

/// <summary>
/// Quickselect without branches on the data. On random values those of a library's selection go wrong half of the time,
/// which would show beside a fit of a few microseconds.
/// </summary>
internal static class Selection
{
    private const int FewEnoughToSort = 8;

    /// <summary>Moves the value of a rank, from 0, to its place: none before is larger, none after smaller.</summary>
    public static void Settle(Span<double> values, int rank)
    {
        // A file may be ordered so that every pivot is bad. Sorting then bounds the work.
        for (var triesLeft = 64; values.Length > FewEnoughToSort && triesLeft > 0; triesLeft--)
        {
            var (a, b, c) = (values[values.Length / 4], values[values.Length / 2], values[^(values.Length / 4)]);
            var pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            var cut = MoveToFront(values, pivot);
            if (cut == 0)
            {
                // The pivot is the smallest value, so it and its copies are split off instead.
                cut = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < cut || double.IsPositiveInfinity(pivot))
                {
                    return;
                }
            }

            values = rank < cut ? values[..cut] : values[cut..];
            rank -= rank < cut ? 0 : cut;
        }

        values.Sort();
    }

    /// <returns>How many values lie below the limit.</returns>
    private static int MoveToFront(Span<double> values, double limit)
    {
        var front = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value < limit ? 1 : 0;
        }

        return front;
    }
}
