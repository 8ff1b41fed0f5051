using System.Runtime.CompilerServices;

namespace SimFarm.Estimators.Numerics;

/// <summary>A smooth function on [−1, 1], a different one in each lane, as a Chebyshev series.</summary>
internal sealed class Chebyshev(int terms)
{
    private readonly Lanes[] coefficients = new Lanes[terms];

    // A whole turn, in steps of half the angle between nodes. The polynomials' recurrence would lose two digits.
    private readonly double[] cosines = [.. Enumerable.Range(0, 4 * terms).Select(step => CosPi(0.5 * step / terms))];
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(Func<double, Lanes> function)
    {
        Array.Clear(coefficients);
        used = terms;
        for (int angle = 1; angle < 2 * terms; angle += 2)
        {
            Lanes value = function(cosines[angle]) * (2.0 / terms);
            for (int degree = 0; degree < terms; degree++)
            {
                coefficients[degree] = Lanes.Fma(value, cosines[degree * angle % cosines.Length], coefficients[degree]);
            }
        }
    }

    /// <summary>
    /// Drops each lane's last terms while they are small. Returns the lanes where that many show convergence.
    /// </summary>
    public Mask Truncate(in Lanes small, int many)
    {
        Mask dropping = Mask.Every, converged = Mask.None;
        for (int degree = terms - 1; degree > 0; degree--)
        {
            dropping &= Lanes.Abs(coefficients[degree]) < small;
            converged = degree == terms - many ? dropping : converged;
            coefficients[degree] = Lanes.Select(dropping, 0, coefficients[degree]);
            used = degree <= terms - many && (dropping | !converged).All ? degree : used;
        }

        return converged;
    }

    /// <summary>By Clenshaw's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes At(in Lanes x)
    {
        Lanes next = 0, afterNext = 0, twice = x + x;
        for (int degree = used - 1; degree > 0; degree--)
        {
            (next, afterNext) = (Lanes.Fma(twice, next, coefficients[degree] - afterNext), next);
        }

        return Lanes.Fma(x, next, (0.5 * coefficients[0]) - afterNext);
    }

    private static double CosPi(double t)
    {
        Elementary.SinCosPi(t, out _, out Lanes cosine);
        return cosine[0];
    }
}
