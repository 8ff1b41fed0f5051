using System.Runtime.InteropServices;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>The least whole number at which a discrete law's cumulative hazard reaches a given one.</summary>
/// <param name="hazardAt">At the θ of the last reset.</param>
internal sealed class DiscreteQuantiles(Law law, Func<Lanes, Lanes> hazardAt) : IQuantileTable
{
    // A cdf that equals p by its algebra, as 1 − 0.5² does 0.75, must reach p in spite of rounding.
    private const double Reached = 1 - 1e-12;

    // The table adds up the pmf, so it ends while 1 − F still has ten digits. Rarer values are searched for.
    private const double TabulatedMass = 1 - 1e-5;

    private const int MostRows = 8192;

    private readonly DiscreteSupport values = law.Values!;
    private readonly Kernel mass = new(law.Compiled.Get("mass", () => [Expr.Of(Op.Exp, law.LogDensity)]));
    private readonly List<Lanes> cdf = [];

    /// <summary>Doubles its step until it is past the answer, then halves the range.</summary>
    /// <returns>Infinity beyond the whole numbers of a double, and NaN where the law has no value.</returns>
    public Lanes Search(in Lanes cumulativeHazard, Mask searching)
    {
        Lanes wanted = Reached * cumulativeHazard, low = values.First - 1, high = values.Last, step = 1;
        Mask isLost = Lanes.IsNaN(wanted);
        searching &= Lanes.IsFinite(wanted);
        for (; searching.Any; step *= 2)
        {
            Lanes probe = Lanes.Select(searching, low + Lanes.Min(step, Lanes.Floor(0.5 * (high - low))), values.First);
            Lanes hazard = hazardAt(probe);
            high = Lanes.Select(searching & hazard >= wanted, probe, high);
            low = Lanes.Select(searching & hazard < wanted, probe, low);
            isLost |= searching & Lanes.IsNaN(hazard);
            searching &= !isLost & high - low > 1 & low < 0.5 * DiscreteSupport.Largest;
        }

        return Lanes.Select(isLost, double.NaN, high);
    }

    public void Reset(ReadOnlySpan<Lanes> theta)
    {
        mass.Set(theta);
        cdf.Clear();
    }

    public Lanes TimeAt(in Lanes cumulativeHazard)
    {
        if (cdf.Count == 0)
        {
            Tabulate();
        }

        ReadOnlySpan<double> table = Lanes.Doubles(CollectionsMarshal.AsSpan(cdf));
        Lanes share = -Elementary.ExpM1(-Reached * cumulativeHazard), rows = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Lanes.Doubles(ref rows)[lane] = FirstRowReaching(table, lane, share[lane]);
        }

        Mask isBeyond = !(share <= TabulatedMass & share <= cdf[^1]);
        return Lanes.Select(isBeyond, isBeyond.Any ? Search(cumulativeHazard, isBeyond) : 0, values.First + rows);
    }

    private int FirstRowReaching(ReadOnlySpan<double> table, int lane, double share)
    {
        (int low, int high) = (0, cdf.Count - 1);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = table[(middle * Lanes.Count) + lane] < share ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private void Tabulate()
    {
        Mask adding = Mask.Every;
        for (Lanes total = 0; adding.Any && cdf.Count < Math.Min(MostRows, values.Last - values.First + 1);)
        {
            mass.Set(Inputs.Time, values.First + cdf.Count);
            mass.Run();
            cdf.Add(total += Lanes.Select(adding, mass[0], 0));
            adding &= total < TabulatedMass;
        }
    }
}
