using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Targets;

/// <summary>Scales a <see cref="LawIntegral"/> and places its nodes, at one θ per lane.</summary>
internal sealed class IntegralRule
{
    // The cumulative hazards of the quantiles 0.001, 0.5 and 0.999. Between those, no valley ends an integral.
    private static readonly double[] LandmarkHazards = [0.001, 0.6931471805599453, 6.9];

    private readonly LawIntegral integral;
    private readonly LawEvaluator law;
    private readonly Kernel ends;
    private readonly PieceRule[] pieces;
    private readonly Lanes[] landmarks = new Lanes[LandmarkHazards.Length], inputs;

    /// <param name="key">Names the integral among the model's compiled code.</param>
    public IntegralRule(LawIntegral integral, Model model, string key)
    {
        (this.integral, law) = (integral, new(integral.Law, LawForms.Safe));
        ends = new(model.Compiled.Get(
            $"{key} ends", () => integral.Pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper })));
        pieces = [.. integral.Pieces.Select(piece => new PieceRule(integral, piece, model.Compiled, key))];
        inputs = new Lanes[LawIntegral.InputCount];
    }

    /// <summary>Those lanes of the last <see cref="Place"/> in which the integral is infinite in truth.</summary>
    public Mask Diverges { get; private set; }

    /// <returns>The lanes in which the integral does not exist, or lies beyond the doubles.</returns>
    public Mask Place(ReadOnlySpan<Lanes> theta, Kernel target, Data into)
    {
        law.Set(theta);
        ends.Set(theta);
        ends.Run();
        Lanes before = integral.Weighting.Beyond is { } time ? law.CumulativeHazardAt(time) : 0;
        for (int i = 0; i < landmarks.Length; i++)
        {
            landmarks[i] = before + LandmarkHazards[i];
        }

        law.TimesAt(landmarks, landmarks);
        Mask isCured = Lanes.IsFinite(law.TotalHazard), hasNoValue = Diverges = isCured;
        (inputs[0], inputs[1], inputs[2]) =
            (landmarks[1], (landmarks[2] - landmarks[0]) / LawIntegral.UnitsInSpan, before);
        for (int i = 0; i < inputs.Length; i++)
        {
            target.Set(integral.Centre.Index + i, inputs[i]);
        }

        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i].Set(theta, inputs, ends[2 * i], ends[(2 * i) + 1]);
            Mask rises = pieces[i].Place(landmarks, !(isCured | before > LawIntegral.FarHazard), into);
            (hasNoValue, Diverges) = (hasNoValue | rises, Diverges | (rises & !pieces[i].IsOutOfReach));
        }

        return hasNoValue;
    }
}
