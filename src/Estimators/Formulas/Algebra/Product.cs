using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

internal readonly record struct Factor(Expr Base, double Exponent);

/// <summary>Constant powers of distinct factors. A numeric factor stands outside, in a <see cref="Sum"/>.</summary>
internal sealed class Product : Expr
{
    private Product(Factor[] factors)
        : base(
            Mix(7, factors.SelectMany(factor => (ulong[])[factor.Base.Digest, Bits(factor.Exponent)])),
            Union(factors.Select(factor => factor.Base)),
            factors.Aggregate(new Bounds(1, 1), (product, factor) => product * factor.Base.Bounds.Pow(factor.Exponent)))
    {
        Factors = factors;
    }

    public IReadOnlyList<Factor> Factors { get; }

    public static Expr Of(IEnumerable<Factor> parts)
    {
        double coefficient = 1;
        var exponents = new Dictionary<Expr, double>();
        foreach (Factor part in parts)
        {
            Include(part.Base, part.Exponent);
        }

        Factor[] factors =
            [.. exponents.Where(p => p.Value != 0).Select(p => new Factor(p.Key, p.Value)).OrderBy(f => f.Base.Digest)];
        return factors switch
        {
            [] => coefficient,
            [{ Exponent: 1 } only] => Sum.Of([new(coefficient, only.Base)]),
            _ => Sum.Of([new(coefficient, new Product(factors))]),
        };

        // (ab)^c is a^c b^c only for a whole c or positive factors.
        void Include(Expr value, double exponent)
        {
            bool whole = double.IsInteger(exponent);
            switch (value)
            {
                case Constant constant:
                    coefficient = exponent == -1
                        ? coefficient / constant.Value
                        : coefficient * Portable.Pow(constant.Value, exponent);
                    break;
                case Sum { Offset: 0, Terms: [Term only] } when whole || only.Coefficient > 0:
                    Include(only.Coefficient, exponent);
                    Include(only.Value, exponent);
                    break;
                case Product product when whole || product.Factors.All(factor => factor.Base.Bounds.IsPositive):
                    foreach (Factor factor in product.Factors)
                    {
                        Include(factor.Base, factor.Exponent * exponent);
                    }

                    break;
                default:
                    exponents[value] = exponents.GetValueOrDefault(value) + exponent;
                    break;
            }
        }
    }
}
