namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Other ways to write a sum, as a common factor times terms, among which one may have terms of one sign. So
/// 1 − (1 − a)·u becomes (1 − u) + a·u, which loses no digits for any a.
/// </summary>
internal sealed class SumForms(Variable time)
{
    // Multiplying out can grow without limit, and a long result would be slow to evaluate in any case.
    private const int MostTerms = 48, HighestPower = 3;

    /// <summary>The simplest first. No form holds the sum itself.</summary>
    public IEnumerable<(Expr Common, Expr[] Terms)> Of(Sum sum)
    {
        Term[] given = TermsOf(sum);
        (Expr shared, Term[] own) = Factored(given, withDenominators: false);
        yield return (shared, [.. own.Select(term => Sum.Of([term]))]);

        if (TailRewrites.WithExpM1(sum) is var tidy && !tidy.Equals(sum))
        {
            yield return (1, [.. TermsOf(tidy).Select(term => Sum.Of([term]))]);
        }

        (Expr common, Term[] numerator) = Factored(given, withDenominators: true);
        if (Expanded(Sum.Of(numerator)) is not { } expanded)
        {
            yield break;
        }

        yield return Collected(common, expanded);
        Expr[] chances = [.. TermsOf(expanded).SelectMany(term => FactorsOf(term.Value)).Select(factor => factor.Base)
            .Where(u => u is Function { Op: Op.Exp, Argument.Bounds.IsNegative: true } && u.DependsOn(time))
            .Distinct()];
        foreach (bool keepsChance in chances.Length == 0 ? [] : (bool[])[false, true])
        {
            if (chances.Aggregate((Expr?)expanded, (form, u) => WithComplement(form, u, keepsChance)) is { } other)
            {
                yield return Collected(common, other);
            }
        }
    }

    /// <summary>Joins each pair of terms X·exp(t) and −X, where t depends on the time and X does not.</summary>
    public Expr Merged(Sum sum)
    {
        Term[] terms = TermsOf(sum);
        foreach (Term term in terms)
        {
            if (FactorsOf(term.Value).Where(factor => factor.Base.DependsOn(time)).ToArray()
                is [{ Base: Function { Op: Op.Exp } power, Exponent: 1 } chance])
            {
                Expr size = Product.Of(FactorsOf(term.Value).Where(factor => factor != chance));
                var partner = new Term(-term.Coefficient, size);
                if (terms.Contains(partner))
                {
                    Expr joined = Sum.Of(terms.Except([term, partner]))
                        + (term.Coefficient * size * Expr.Of(Op.ExpM1, power.Argument));
                    return joined is Sum rest ? Merged(rest) : joined;
                }
            }
        }

        return sum;
    }

    public static Term[] TermsOf(Expr value) => value switch
    {
        Sum { Offset: 0 } sum => [.. sum.Terms],
        Sum sum => [new(sum.Offset, 1), .. sum.Terms],
        Constant constant => [new(constant.Value, 1)],
        _ => [new(1, value)],
    };

    private static IReadOnlyList<Factor> FactorsOf(Expr value) =>
        value is Product product ? product.Factors : value is Constant ? [] : [new(value, 1)];

    private static double PowerOf(Expr factor, Term term) =>
        FactorsOf(term.Value).FirstOrDefault(own => own.Base.Equals(factor)).Exponent;

    private static (Expr Common, Term[] Terms) Factored(Term[] terms, bool withDenominators)
    {
        Factor[] common = [.. terms.SelectMany(term => FactorsOf(term.Value)).Select(factor => factor.Base).Distinct()
            .Select(factor => (factor, Powers: terms.Select(term => PowerOf(factor, term)).ToArray()))
            .Where(one => withDenominators || one.Powers.All(power => power != 0))
            .Select(one => new Factor(one.factor, one.Powers.Min()))];
        IEnumerable<Factor> reciprocal = common.Select(factor => factor with { Exponent = -factor.Exponent });
        return (
            Product.Of(common),
            [.. terms.Select(term => term with { Value = Product.Of([.. FactorsOf(term.Value), .. reciprocal]) })]);
    }

    /// <summary>Null if it would be too long.</summary>
    private static Expr? Expanded(Expr value)
    {
        List<Term> all = [];
        foreach (Term term in TermsOf(value))
        {
            Term[] parts = [term with { Value = 1 }];
            foreach (Factor factor in FactorsOf(term.Value))
            {
                bool opens = factor is { Base: Sum, Exponent: > 0 and <= HighestPower }
                    && double.IsInteger(factor.Exponent);
                Expr? inner = opens ? Expanded(factor.Base) : null;
                Term[] others = inner is null ? [new(1, Product.Of([factor]))] : TermsOf(inner);
                for (int power = 0; power < (inner is null ? 1 : factor.Exponent) && parts.Length <= MostTerms; power++)
                {
                    parts = [.. parts.SelectMany(
                        _ => others, (a, b) => new Term(a.Coefficient * b.Coefficient, a.Value * b.Value))];
                }
            }

            all.AddRange(parts);
            if (parts.Length > MostTerms || all.Count > 4 * MostTerms)
            {
                return null;
            }
        }

        return Sum.Of(all);
    }

    /// <summary>
    /// Writes a polynomial in a chance u with v = 1 − u: in v alone, or with every term of one degree in u and v.
    /// </summary>
    private static Expr? WithComplement(Expr? polynomial, Expr u, bool keepsChance)
    {
        Term[] terms = polynomial is null ? [] : TermsOf(polynomial);
        double[] powers = [.. terms.Select(term => PowerOf(u, term))];
        if (polynomial is null || !powers.All(power => power is >= 0 and <= HighestPower && double.IsInteger(power)))
        {
            return null;
        }

        Expr v = -Expr.Of(Op.ExpM1, ((Function)u).Argument);
        return Expanded(Sum.Of(terms.Zip(powers, (term, power) => term with
        {
            Value = keepsChance
                ? Product.Of([.. FactorsOf(term.Value), new(u + v, powers.Max() - power)])
                : Product.Of([.. FactorsOf(term.Value), new(u, -power), new(1 - v, power)]),
        })));
    }

    private static Expr Refactored(IEnumerable<Term> parts)
    {
        (Expr common, Term[] terms) = Factored(TermsOf(Sum.Of(parts)), withDenominators: false);
        return common * Sum.Of(terms);
    }

    /// <summary>One term for each function of time, whose coefficient may be a sum such as 1 − p.</summary>
    private (Expr Common, Expr[] Terms) Collected(Expr outer, Expr polynomial)
    {
        (Expr common, Term[] terms) = Factored(TermsOf(polynomial), withDenominators: false);
        return (outer * common, [.. terms
            .GroupBy(term => Part(term, ofTime: true), term => term with { Value = Part(term, ofTime: false) })
            .Select(group => group.Key * Refactored(group))]);

        Expr Part(Term term, bool ofTime) =>
            Product.Of(FactorsOf(term.Value).Where(factor => factor.Base.DependsOn(time) == ofTime));
    }
}
