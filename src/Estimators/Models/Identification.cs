using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>What a test can show of one tested group.</summary>
/// <param name="Horizon">The latest time at which a failure can be seen.</param>
internal readonly record struct View(double Horizon, bool ShowsCauses)
{
    public static View Everything => new(double.PositiveInfinity, ShowsCauses: true);
}

/// <summary>
/// Finds parameters that no sample can determine, however large: a change in them that leaves every cumulative hazard
/// the same, at all the times that can be seen.
/// </summary>
internal static class Identification
{
    // Gradients are exact to about 1e-14, and parameters that are merely hard to tell apart leave far more than this.
    private const double LeastRemainder = 1e-9;

    // A parameter takes part in a change if it has at least this share of it.
    private const double LeastShare = 1e-6;

    // At a special θ, such as two equal components of a mixture, a sound model is singular too. So θ is also moved.
    private const double Nudge = 0.03;

    private const int TimesPerStep = 14;

    /// <summary>
    /// Where there is no true θ. A real parameter is often a slope on a large number, so it is small.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<double>> OrdinaryThetas(Model model)
    {
        return [.. Enumerable.Range(1, 3)
            .Select(trial => model.Parameters.Select((_, i) => Value(trial, i)).ToArray())];

        double Value(int trial, int i)
        {
            Bounds range = model.Parameters[i].Bounds;
            double size = range == Bounds.Real ? Math.Pow(30, 1 - trial) : 0.3 * trial;
            return new Coordinate(range).Value(size * (Scattering.InCube(trial, i) + 1))[0];
        }
    }

    /// <summary>
    /// The names of a set of parameters that can change together without effect; none if there is no such set.
    /// </summary>
    public static IReadOnlyList<string> FindUndetermined(
        Model model, IReadOnlyList<double> theta, IReadOnlyList<View> views)
    {
        double[] moved = [.. model.Parameters.Select((parameter, i) =>
        {
            var coordinate = new Coordinate(parameter.Bounds);
            Lanes position = Lanes.Max(coordinate.Inverse(theta[i]), coordinate.IsFree ? double.MinValue : -700);
            Lanes unit = coordinate.IsFree && theta[i] != 0 ? Math.Abs(theta[i]) : 1;
            return coordinate.Value(position + (Nudge * unit * Scattering.InCube(7, i)))[0];
        })];
        return At(theta) is [_, ..] && At(moved) is var names ? names : [];

        string[] At(IReadOnlyList<double> values)
        {
            List<double[]> gradients = [];
            foreach ((Group group, View view) in model.TestedGroups.Zip(views))
            {
                double[] times = [.. Times(group.Unit, values, view.Horizon)];
                foreach (Law law in view.ShowsCauses && group.Causes.Count > 0 ? group.Causes : [group.Unit])
                {
                    double[][] own = [.. Gradients(model, law, values, times)];
                    if (own.Length < times.Length / 2)
                    {
                        // Where the formulas give no numbers there is nothing to go by.
                        return [];
                    }

                    gradients.AddRange(own);
                }
            }

            return [.. Dependent(gradients).Select(i => model.Parameters[i].Name)];
        }
    }

    /// <summary>Quantiles among the failures of each step.</summary>
    private static IEnumerable<double> Times(Law unit, IReadOnlyList<double> theta, double horizon)
    {
        double[] ends = [.. unit.Changes.Where(time => time < horizon), horizon];
        double[] shares =
            [0, .. ends.Select(end => double.IsFinite(end) ? unit.Cdf(end, theta) : 1 - unit.CuredShare(theta))];
        return from step in Enumerable.Range(0, ends.Length)
               from i in Enumerable.Range(0, TimesPerStep)
               let share = (i + 0.5) / TimesPerStep
               let start = step == 0 ? 0 : ends[step - 1]
               select shares[step + 1] - shares[step] > LeastRemainder
                   ? unit.Quantile(double.Lerp(shares[step], shares[step + 1], share), theta)
                   : double.Lerp(start, Math.Min(ends[step], start > 0 ? 2 * start : ends[step]), share);
    }

    private static IEnumerable<double[]> Gradients(Model model, Law law, IReadOnlyList<double> theta, double[] times)
    {
        var kernel = new Kernel(law.Compiled.Get("hazard gradient", () =>
        {
            Expr logHazard = law.Extend(Expr.Log(-law.LogSurvival), law.Time, 0, 0);
            return model.Variables.Select(logHazard.Derivative);
        }));
        kernel.Set(Lanes.Broadcast(theta));
        foreach (double time in times)
        {
            kernel.Set(Inputs.Time, time);
            kernel.Run();
            double[] gradient = [.. theta.Select((_, i) => kernel[i][0])];
            if (Array.TrueForAll(gradient, double.IsFinite))
            {
                yield return gradient;
            }
        }
    }

    /// <summary>The first columns that are linearly dependent, by Gram and Schmidt's method.</summary>
    private static IEnumerable<int> Dependent(List<double[]> rows)
    {
        int size = rows[0].Length;
        List<(double[] Direction, double[] Recipe)> basis = [];
        for (int column = 0; column < size; column++)
        {
            double[] rest = [.. rows.Select(row => row[column])], recipe = new double[size];
            double length = Math.Sqrt(Dot(rest, rest));
            (rest, recipe[column]) = (length > 0 ? Scaled(rest, 1 / length) : rest, 1);

            // A second pass removes what rounding left of the first.
            foreach ((double[] direction, double[] itsRecipe) in basis.Concat(basis))
            {
                double share = Dot(rest, direction);
                rest = [.. rest.Zip(direction, (a, b) => a - (share * b))];
                recipe = [.. recipe.Zip(itsRecipe, (a, b) => a - (share * b))];
            }

            double remainder = Math.Sqrt(Dot(rest, rest));
            if (remainder < LeastRemainder)
            {
                return Enumerable.Range(0, size).Where(i => Math.Abs(recipe[i]) > LeastShare);
            }

            basis.Add((Scaled(rest, 1 / remainder), Scaled(recipe, 1 / remainder)));
        }

        return [];

        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

        static double[] Scaled(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);
    }
}
