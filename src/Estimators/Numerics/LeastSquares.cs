namespace SimFarm.Estimators.Numerics;

/// <summary>By the modified Gram-Schmidt process, in a fixed order, so the bits are the same on every system.</summary>
internal static class LeastSquares
{
    // A column with no more than this share left after the earlier ones is their combination, up to rounding.
    private const double DependentShare = 1e-9;

    /// <summary>The multiples of the columns that come closest to the goal. It overwrites both.</summary>
    /// <param name="miss">The length of what is left of the goal, as a share of its own.</param>
    public static double[] Solve(double[][] columns, double[] goal, out double miss)
    {
        double[][] all = [.. columns, goal], shares = [.. columns.Select(_ => new double[columns.Length + 1])];
        double[] squares = [.. all.Select(column => Dot(column, column))];
        for (int i = 0; i < columns.Length; i++)
        {
            double left = Dot(all[i], all[i]);
            for (int j = i + 1; j < all.Length && left > DependentShare * DependentShare * squares[i]; j++)
            {
                shares[i][j] = Dot(all[i], all[j]) / left;
                for (int row = 0; row < goal.Length; row++)
                {
                    all[j][row] -= shares[i][j] * all[i][row];
                }
            }
        }

        miss = Math.Sqrt(Dot(goal, goal) / squares[^1]);
        double[] solution = new double[columns.Length];
        for (int i = columns.Length - 1; i >= 0; i--)
        {
            solution[i] = shares[i][^1] - Dot(solution, shares[i]);
        }

        return solution;
    }

    private static double Dot(double[] a, double[] b)
    {
        double total = 0;
        for (int i = 0; i < a.Length; i++)
        {
            total += a[i] * b[i];
        }

        return total;
    }
}
