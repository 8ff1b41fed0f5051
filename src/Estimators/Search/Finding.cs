namespace SimFarm.Estimators.Search;

/// <summary>Where one climb on one sample ended, in standard coordinates.</summary>
/// <param name="MayBeMaximum">A peak, or an ending that a closer look may show to be on an edge or a kink.</param>
internal sealed record Finding(Ending Ending, double Height, double[] Point, bool MayBeMaximum)
{
    public static Finding Of(Climber climber, int lane, bool mayBeMaximum)
    {
        (double[] point, Ending ending) = (new double[climber.Step.Length], climber.EndingIn(lane));
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = climber.Top.Point[i][lane] + (ending == Ending.Peak ? climber.Step[i][lane] : 0);
        }

        return new(ending, climber.Top.Value[lane], point, mayBeMaximum);
    }
}
