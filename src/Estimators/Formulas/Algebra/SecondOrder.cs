namespace SimFarm.Estimators.Formulas;

/// <summary>
/// The gradient and Hessian of a term that varies by row, in few operations. One backward pass finds how much each
/// node counts in the term, and each node then adds its own curvature times that weight (Gower and Mello, 2012).
/// Differentiating twice would repeat the whole chain rule for every pair of parameters.
/// </summary>
internal sealed class SecondOrder
{
    private readonly IReadOnlyList<Differentiator> differentiators;
    private readonly Partials partials;
    private readonly List<Term>[] totals;
    private readonly Dictionary<Expr, Expr> weights = [];
    private readonly Dictionary<(Expr, Expr), Expr> curvatures = [];

    private SecondOrder(IReadOnlyList<Differentiator> differentiators)
    {
        (this.differentiators, partials) = (differentiators, Partials.Of(differentiators.Count));
        totals = [.. partials.UpTo(2, 0, (_, _) => 0).Select(_ => new List<Term>())];
    }

    /// <summary>The term and its derivatives, in the order of <see cref="Partials"/>.</summary>
    public static List<Expr> Of(Expr term, IReadOnlyList<Differentiator> differentiators)
    {
        var pass = new SecondOrder(differentiators);
        List<Expr> inOrder = [];
        Visit(term, [], inOrder);
        pass.Pass(term, 1);
        foreach (Expr node in Enumerable.Reverse(inOrder).Where(pass.weights.ContainsKey))
        {
            pass.Open(node, pass.weights[node]);
        }

        foreach (((Expr a, Expr b), Expr curvature) in pass.curvatures)
        {
            pass.AddCurvature(a, b, curvature);
        }

        return [term, .. pass.totals.Skip(1).Select(terms => Sum.Of(terms))];
    }

    /// <summary>
    /// A branch that is not taken may be NaN, which no weight of 0 would remove, so a choice is differentiated whole.
    /// </summary>
    private static bool CanOpen(Expr node) => node.VariesByRow && (node.Uses & Uses.Inputs) != 0
        && node is Sum or Product or Function { Op: not Op.IfNegative };

    private static void Visit(Expr node, HashSet<Expr> seen, List<Expr> inOrder)
    {
        if (CanOpen(node) && seen.Add(node))
        {
            foreach (Expr part in node.Parts)
            {
                Visit(part, seen, inOrder);
            }

            inOrder.Add(node);
        }
    }

    /// <summary>Keeps a sum's constant apart, or 1 − exp(z) would be computed anew as an expm1.</summary>
    private static Expr Times(Expr weight, Expr factor) => weight is Sum { Offset: not 0, VariesByRow: true } sum
        ? (sum.Offset * factor) + (Sum.Of(sum.Terms) * factor)
        : weight * factor;

    private void Open(Expr node, Expr weight)
    {
        Expr[] parts = [.. node.Parts];
        for (int a = 0; a < parts.Length; a++)
        {
            if ((parts[a].Uses & Uses.Inputs) == 0)
            {
                continue;
            }

            Pass(parts[a], weight, Differentiator.Partial(node, a));
            for (int b = 0; b <= a; b++)
            {
                if ((parts[b].Uses & Uses.Inputs) != 0
                    && Differentiator.Partial(node, a, b) is var bend and not Constant { Value: 0 })
                {
                    Bend(parts[a], parts[b], Times(weight, a == b ? 0.5 * bend : bend));
                }
            }
        }
    }

    /// <summary>
    /// A parameter's power must meet its derivative in one product, where they cancel and cannot overflow.
    /// </summary>
    private void Bend(Expr a, Expr b, Expr curvature)
    {
        if (a.VariesByRow && b.VariesByRow)
        {
            curvatures[(a, b)] = curvatures.GetValueOrDefault((a, b), 0) + curvature;
        }
        else
        {
            AddCurvature(a, b, curvature);
        }
    }

    private void Pass(Expr part, Expr weight, Expr? slope = null)
    {
        slope ??= 1;
        if (CanOpen(part))
        {
            weights[part] = weights.GetValueOrDefault(part, 0) + Times(weight, slope);
            return;
        }

        for (int i = 0; i < differentiators.Count; i++)
        {
            Expr first = differentiators[i].Of(part);
            totals[Partials.Index(i)].Add(new(1, Times(weight, slope * first)));
            for (int j = i; j < differentiators.Count && first is not Constant; j++)
            {
                totals[partials.Index(i, j)].Add(new(1, Times(weight, slope * differentiators[j].Of(first))));
            }
        }
    }

    /// <summary>Adds curvature × (∇a ∇b′ + ∇b ∇a′).</summary>
    private void AddCurvature(Expr a, Expr b, Expr curvature)
    {
        for (int i = 0; i < differentiators.Count; i++)
        {
            Expr first = differentiators[i].Of(a);
            for (int j = 0; j < differentiators.Count && first is not Constant { Value: 0 }; j++)
            {
                totals[partials.Index(i, j)].Add(
                    new(i == j ? 2 : 1, Scaled(curvature, first * differentiators[j].Of(b))));
            }
        }

        static Expr Scaled(Expr curvature, Expr factor) => curvature is Sum { Terms.Count: <= 2 } sum
            ? Sum.Of(sum.Terms.Select(term => term with { Value = term.Value * factor })) + (sum.Offset * factor)
            : Times(curvature, factor);
    }
}
