namespace SimFarm.SimRunner.Measures;

/// <summary>Keeps the largest squared errors, to tell whether their tail is too heavy for the MSE's standard error.</summary>
internal sealed class LargestErrors
{
    // Gives the tail's shape to about ±0.05, and bounds the memory of a row.
    private const int Tail = 200;

    // A fifth of them is then six, below which the estimate of the shape says nothing.
    private const int FewestToJudge = 30;

    private readonly PriorityQueue<double, double> largest = new();
    private double bar = double.NegativeInfinity;

    public void Add(double squaredError)
    {
        if (squaredError > bar)
        {
            Keep(squaredError);
        }
    }

    /// <summary>
    /// A warning if a few of the <paramref name="count"/> squared errors dominate their <paramref name="sum"/>.
    /// </summary>
    public string? Dominance(long count, double sum)
    {
        if (count < FewestToJudge || sum == 0)
        {
            return null;
        }

        var errors = largest.UnorderedItems.Select(item => item.Element).ToArray();
        Array.Sort(errors);
        // In a short study one wild value can be a matter of chance; from 100 on, half of the sum is not.
        if (!(count >= 100 && errors[^1] > sum / 2) && !IsHeavy(errors, count))
        {
            return null;
        }

        var few = (int)Math.Clamp(count / 100, 3, Tail);
        return $"a few replications dominate the MSE (the largest {few} errors make up {100 * errors[^few..].Sum() / sum:0}%), "
            + "so it and its standard error cannot be trusted";
    }

    // Squared errors have a finite variance only if their tail's shape is below 1/2. Hill's (1975) estimate of the shape runs
    // high on light tails, hence 0.55, and its standard error is at most 1/sqrt(k) up to shape 1, where the MSE is infinite.
    private static bool IsHeavy(double[] ascending, long count)
    {
        var k = (int)Math.Min(Tail, Math.Min(count / 5, 2 * Math.Sqrt(count)));
        var threshold = ascending[^(k + 1)];
        return threshold > 0 && ascending[^k..].Average(error => Math.Log(error / threshold)) > 0.55 + (2 / Math.Sqrt(k));
    }

    private void Keep(double squaredError)
    {
        if (largest.Count <= Tail)
        {
            largest.Enqueue(squaredError, squaredError);
            return;
        }

        largest.EnqueueDequeue(squaredError, squaredError);
        bar = largest.Peek();
    }
}
