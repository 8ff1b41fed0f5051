using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// Gauss's rules for a proper prior: in the parameter itself if it is bounded, and else on the whole line.
/// </summary>
internal sealed class GaussRule
{
    // The rules' moments come from this many cells, out to where the density has fallen by exp(−Depth).
    private const int Cells = 2000, Halvings = 100;
    private const double Depth = 60;

    private readonly PriorLine line;
    private readonly bool isBounded;
    private readonly double[] at = new double[Cells], mass = new double[Cells];

    public GaussRule(PriorLine prior)
    {
        (line, isBounded) = (prior, double.IsFinite(prior.Range.Upper - prior.Range.Lower));
        double start = line.Mode - line.Distance(-1, Depth), end = line.Mode + line.Distance(1, Depth);
        for (int cell = 0; cell < Cells; cell++)
        {
            double position = start + ((end - start) * (cell + 0.5) / Cells);
            (double logDensity, double value) = line.At(position);
            (at[cell], mass[cell]) = (isBounded ? value : position, Elementary.Exp(logDensity)[0]);
        }
    }

    /// <summary>By Stieltjes's recurrence, from the highest node down.</summary>
    public (double Value, double Weight)[] Of(int nodes)
    {
        // The orthonormal polynomials, times the root of the mass: x·p(j) = b(j+1)·p(j+1) + a(j)·p(j) + b(j)·p(j−1).
        double total = mass.Sum();
        double[] a = new double[nodes], b = new double[nodes + 1], previous = new double[Cells];
        double[] current = Array.ConvertAll(mass, share => Math.Sqrt(share / total));
        for (int j = 0; j < nodes; j++)
        {
            a[j] = current.Zip(at, (p, x) => x * p * p).Sum();
            double[] next = [.. current.Select((p, cell) => ((at[cell] - a[j]) * p) - (b[j] * previous[cell]))];
            b[j + 1] = Math.Sqrt(next.Sum(p => p * p));
            (previous, current) = (current, Array.ConvertAll(next, p => p / b[j + 1]));
        }

        return [.. Enumerable.Range(0, nodes).Select(Root)
            .Select(x => (isBounded ? x : line.At(x).Value, 1 / Polynomials(x).SkipLast(1).Sum(p => p * p)))];

        double[] Polynomials(double x)
        {
            double[] p = [1, .. new double[nodes]];
            for (int j = 0; j < nodes; j++)
            {
                p[j + 1] = (((x - a[j]) * p[j]) - (j > 0 ? b[j] * p[j - 1] : 0)) / b[j + 1];
            }

            return p;
        }

        // The polynomials change sign at x once for each root above x (Sturm).
        double Root(int rootsAbove)
        {
            (double low, double high) = (at.Min(), at.Max());
            for (int i = 0; i < Halvings; i++)
            {
                double middle = (low + high) / 2;
                double[] p = Polynomials(middle);
                int changes = p.Zip(p.Skip(1)).Count(pair => pair.First < 0 != pair.Second < 0);
                (low, high) = changes > rootsAbove ? (middle, high) : (low, middle);
            }

            return low;
        }
    }
}
