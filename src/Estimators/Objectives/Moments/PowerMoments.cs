using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Objectives;

/// <summary>
/// The mean, the standard deviation and the standardised central moments. The first k agree just where the first k raw
/// moments do, since the sample's are all divided by n.
/// </summary>
internal sealed class PowerMoments : IMomentKind
{
    public double DeviationsPerSpread => 1;

    public bool AllowsTies => true;

    public (int Power, int CdfPower) Degree(int count) => (count, 0);

    public void OfSample(ReadOnlySpan<Lanes> times, ReadOnlySpan<Lanes> counts, Span<Lanes> into)
    {
        into.Clear();
        Lanes units = 0, last = times[0];
        for (int row = 0; row < times.Length; row++)
        {
            (units, last) = (units + counts[row], Lanes.Select(counts[row] > 0, times[row], last));
            into[0] += counts[row] * last;
        }

        // The range keeps the powers within the doubles.
        into[0] /= units;
        Lanes range = last - times[0], scale = Lanes.Select(range > 0, 1 / range, 0);
        for (int row = 0; row < times.Length; row++)
        {
            Lanes z = Lanes.Select(counts[row] > 0, (times[row] - into[0]) * scale, 0), power = counts[row] * z;
            for (int i = 1; i < into.Length; i++)
            {
                into[i] += power *= z;
            }
        }

        Lanes deviation = Lanes.Sqrt(into[1] / units), unit = into[1];
        for (int i = 2; i < into.Length; i++)
        {
            into[i] /= unit *= deviation;
        }

        into[1] = range * deviation;
    }

    public Expr OfLaw(Expectation expect, int index) => index switch
    {
        0 => expect(1, 0),
        1 => Expr.Pow(Central(expect, 2), 0.5),
        _ => Central(expect, index + 1) * Expr.Pow(Central(expect, 2), -0.5 * (index + 1)),
    };

    private static Expr Central(Expectation expect, int power)
    {
        Expr shift = -expect(1, 0), total = Product.Of([new(shift, power)]);
        double ways = power;
        for (int j = 1; j <= power; ways *= (power - j) / (j + 1.0), j++)
        {
            total += ways * expect(j, 0) * Product.Of([new(shift, power - j)]);
        }

        return total;
    }
}
