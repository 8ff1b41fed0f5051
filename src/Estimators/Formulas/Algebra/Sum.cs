namespace SimFarm.Estimators.Formulas;

internal readonly record struct Term(double Coefficient, Expr Value);

/// <summary>A constant plus multiples of distinct terms, none of which is a sum or a constant.</summary>
internal sealed class Sum : Expr
{
    private Sum(double offset, Term[] terms)
        : base(
            Mix(6, [Bits(offset), .. terms.SelectMany(term => (ulong[])[Bits(term.Coefficient), term.Value.Digest])]),
            Union(terms.Select(term => term.Value)),
            terms.Aggregate(
                new Bounds(offset, offset),
                (sum, t) => sum + (new Bounds(t.Coefficient, t.Coefficient) * t.Value.Bounds)))
    {
        Offset = offset;
        Terms = terms;
    }

    public double Offset { get; }

    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Splits off a numeric factor, which is 1 if there is none.</summary>
    public static Term AsTerm(Expr value) => value is Sum { Offset: 0, Terms: [Term only] } ? only : new(1, value);

    public static Expr Of(IEnumerable<Term> parts, double offset = 0)
    {
        var coefficients = new Dictionary<Expr, double>();
        foreach ((double coefficient, Expr value) in parts.Where(part => part.Coefficient != 0))
        {
            (double constant, IReadOnlyList<Term> inner) = value switch
            {
                Constant number => (number.Value, []),
                Sum sum => (sum.Offset, sum.Terms),
                _ => (0, [new(1, value)]),
            };
            offset += constant == 0 ? 0 : coefficient * constant;
            foreach (Term term in inner)
            {
                coefficients[term.Value] = coefficients.GetValueOrDefault(term.Value)
                    + (coefficient * term.Coefficient);
            }
        }

        Term[] terms = [.. coefficients.Where(p => p.Value != 0).Select(p => new Term(p.Value, p.Key))
            .OrderBy(t => t.Value.Digest)];
        return terms switch
        {
            [] => offset,
            [{ Coefficient: 1 } only] when offset == 0 => only.Value,
            _ => new Sum(offset, terms),
        };
    }
}
