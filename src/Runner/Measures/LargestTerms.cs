namespace SimFarm.SimRunner.Measures;

/// <summary>Keeps an average's largest terms, to tell if their tail is too heavy for its standard error.</summary>
internal sealed class LargestTerms
{
    // Gives the tail's shape to about ±0.05, and bounds the memory of a row.
    private const int Tail = 200;

    // A fifth of them is then six, below which the estimate of the shape says nothing.
    private const int FewestToJudge = 30;

    private readonly PriorityQueue<double, double> largest = new();
    private double bar = double.NegativeInfinity;

    public void Add(double term)
    {
        if (term > bar)
        {
            Keep(term);
        }
    }

    /// <summary>
    /// If a few of the <paramref name="count"/> terms dominate their <paramref name="sum"/>, a phrase on their share.
    /// </summary>
    /// <param name="noun">What the terms are, in the plural.</param>
    public string? Dominance(long count, double sum, string noun)
    {
        if (count < FewestToJudge || sum == 0)
        {
            return null;
        }

        var terms = largest.UnorderedItems.Select(item => item.Element).ToArray();
        Array.Sort(terms);
        // In a short study one wild value can be a matter of chance; from 100 on, half of the sum is not.
        if (!(count >= 100 && terms[^1] > sum / 2) && !IsHeavy(terms, count))
        {
            return null;
        }

        var few = (int)Math.Clamp(count / 100, 3, Tail);
        return $"the largest {few} {noun} make up {100 * terms[^few..].Sum() / sum:0}%";
    }

    // Terms have a finite variance only if their tail's shape is below 1/2. Hill's (1975) estimate of the shape runs
    // high on light tails, hence 0.55. Its standard error is at most 1/sqrt(k) up to shape 1, where the mean is
    // infinite.
    private static bool IsHeavy(double[] ascending, long count)
    {
        var k = (int)Math.Min(Tail, Math.Min(count / 5, 2 * Math.Sqrt(count)));
        var threshold = ascending[^(k + 1)];
        return threshold > 0
            && ascending[^k..].Average(term => Math.Log(term / threshold)) > 0.55 + (2 / Math.Sqrt(k));
    }

    private void Keep(double term)
    {
        if (largest.Count <= Tail)
        {
            largest.Enqueue(term, term);
            return;
        }

        largest.EnqueueDequeue(term, term);
        bar = largest.Peek();
    }
}
