using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Objectives;

/// <summary>The L-moments λ₁ and λ₂ and the ratios λᵣ/λ₂, with their unbiased estimates (Hosking, 1990).</summary>
internal sealed class LinearMoments : IMomentKind
{
    public double DeviationsPerSpread => 1.8;

    public bool AllowsTies => false;

    public (int Power, int CdfPower) Degree(int count) => (1, count - 1);

    public void OfSample(ReadOnlySpan<Lanes> times, ReadOnlySpan<Lanes> counts, Span<Lanes> into)
    {
        // First the probability-weighted moments, from the first time so that a small spread keeps its digits.
        into.Clear();
        for (int i = 0; i < times.Length; i++)
        {
            double weight = 1.0 / times.Length;
            for (int r = 0; r < into.Length; weight *= (i - r) / (times.Length - 1.0 - r), r++)
            {
                into[r] = Lanes.Fma(weight, times[i] - times[0], into[r]);
            }
        }

        for (int index = into.Length - 1; index > 0; index--)
        {
            into[index] *= Legendre(index, index);
            for (int r = 0; r < index; r++)
            {
                into[index] = Lanes.Fma(Legendre(index, r), into[r], into[index]);
            }
        }

        into[0] += times[0];
        foreach (ref Lanes ratio in into[2..])
        {
            ratio /= into[1];
        }
    }

    public Expr OfLaw(Expectation expect, int index) =>
        Lambda(expect, index) / (index < 2 ? 1 : Lambda(expect, 1));

    private static Expr Lambda(Expectation expect, int index) =>
        Sum.Of(Enumerable.Range(0, index + 1).Select(r => new Term(Legendre(index, r), expect(1, r))));

    /// <summary>A coefficient of the Legendre polynomial on (0, 1).</summary>
    private static double Legendre(int degree, int power)
    {
        double coefficient = degree % 2 == 0 ? 1 : -1;
        for (int r = 1; r <= power; r++)
        {
            coefficient = -coefficient * (degree - r + 1) * (degree + r) / (r * r);
        }

        return coefficient;
    }
}
