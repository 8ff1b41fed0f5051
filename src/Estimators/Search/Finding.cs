namespace SimFarm.Estimators.Search;

/// <summary>Where one climb on one sample ended, in standard coordinates.</summary>
/// <param name="SoftAxis">The direction in which the surface is flattest there, pointing outward.</param>
/// <param name="MayBeMaximum">A peak, or an ending that a closer look may show to be on an edge or a kink.</param>
internal sealed record Finding(Ending Ending, double Height, double[] Point, double[] SoftAxis, bool MayBeMaximum)
{
    public static Finding Of(Climber climber, int lane, bool mayBeMaximum)
    {
        int size = climber.Step.Length, softest = 0;
        (double[] point, double[] axis, Ending ending) = (new double[size], new double[size], climber.EndingIn(lane));
        for (int i = 1; i < size; i++)
        {
            softest = climber.Spectrum.Curvature(i)[lane] < climber.Spectrum.Curvature(softest)[lane] ? i : softest;
        }

        double outward = 0;
        for (int i = 0; i < size; i++)
        {
            point[i] = climber.Top.Point[i][lane] + (ending == Ending.Peak ? climber.Step[i][lane] : 0);
            axis[i] = climber.Spectrum.Component(softest, i)[lane];
            outward += point[i] * axis[i];
        }

        for (int i = 0; i < size && outward < 0; i++)
        {
            axis[i] = -axis[i];
        }

        return new(ending, climber.Top.Value[lane], point, axis, mayBeMaximum);
    }
}
