using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

/// <summary>
/// Finds the highest regular maximum of a surface, inside its space or on its edge, or says why there is none.
/// <see cref="SearchRules"/> states how.
/// </summary>
internal sealed class Maximizer
{
    private readonly IDataSurface surface;
    private readonly Frame frame;
    private readonly Summit summit;
    private readonly Lazy<Explorer> explorer;
    private readonly bool expectsRivals, maskingHasRivals;
    private readonly Lanes[] start;
    private readonly List<Survey> surveyed = [];
    private readonly Curvature curvature;
    private Stretches? stretches;
    private Verdict higher;
    private Lanes higherValue;

    /// <param name="createSpare">Makes a second surface of the same kind, for rows that may have weights.</param>
    public Maximizer(Model model, IDataSurface surface, Func<IDataSurface> createSpare)
    {
        (this.surface, frame) = (surface, new(model, surface.Space));
        (summit, explorer) = (new(model, frame, surface.Space), new(() => new(model, createSpare())));
        (Top, start, curvature) = (new(frame.Size), new Lanes[frame.Size], new(frame.Size));

        // Links, known causes and steps add parameters, but no peaks: it is the families that count.
        expectsRivals = model.FamilyLaws.Any(law => Component.AreRivals(model, frame.Symmetry, law))
            || model.HasKinks
            || model.FamilyLaws.Any(law => law.Arguments.Values.Count(argument => argument is not Constant) > 2);

        // Masked failures mix the causes, unless those differ in one parameter only.
        maskingHasRivals = model.HasCauses && model.Parameters.Count > 1 + model.Definition.Causes.Count;
    }

    /// <summary>Values of θ, by position. With any, the search is one climb from there.</summary>
    public IReadOnlyDictionary<int, double> Start { get; init; } = SearchOptions.None.Start;

    /// <summary>The coordinates along which a peak may have others close beside it.</summary>
    public IReadOnlyList<int> Rippled { get; init; } = [];

    /// <summary>Whether a small sample has rival peaks, at its <see cref="Stretches"/>.</summary>
    public bool MayIgnoreFailures { get; init; }

    /// <summary>Whether no peak can be higher than 0, so that one of that height ends the search.</summary>
    public bool IsEquation { get; init; }

    /// <summary>Leads the one climb from the centre. Its caller loads it.</summary>
    public Guide? Guide { get; init; }

    /// <summary>
    /// Whether the curvature at the top gives standard errors, and so must be taken very close to it.
    /// </summary>
    public bool NeedsCurvature { get; init; } = true;

    public Patience Patience { get; init; } = Patience.Full;

    /// <summary>Whether it gains from seeing several batches before it is asked for their maxima.</summary>
    public bool WantsPreview => expectsRivals && Start.Count == 0 && !IsEquation;

    /// <summary>On the boundary a coordinate is infinite. After a failure it is the highest point reached.</summary>
    public Jet Top { get; }

    /// <summary>Where a maximum is only local, its reason says where the surface is higher.</summary>
    public Verdict Verdict { get; private set; }

    public Mask IsHigherElsewhere { get; private set; }

    public Frame Frame => frame;

    /// <summary>Roughly how many evaluations of the surface's value one search costs.</summary>
    public static double Evaluations(Model model) =>
        model.Parameters.Count <= 2 ? 20 : 40.0 * model.Parameters.Count * model.Parameters.Count;

    /// <summary>Explores the batches that <see cref="Run"/> will be given next. It changes no result.</summary>
    public void Preview(ReadOnlySpan<Data> pool, in Mask wanted, bool thorough)
    {
        surveyed.Clear();
        surveyed.AddRange(WantsPreview ? explorer.Value.Explore(pool, wanted, thorough) : []);
    }

    /// <summary>Loads the surface with the data.</summary>
    /// <param name="thorough">Whether to spend many more climbs, as one real sample can afford.</param>
    public void Run(Data data, Mask wanted, bool thorough)
    {
        surface.Load(data);
        wanted &= data.IsOneSample ? Lanes.From(lane => lane) < 1 : Mask.Every;
        (Verdict, Top.Value) = (new(Verdict.CodeOf(Status.NotConverged, Cause.NoStart)), double.NegativeInfinity);
        (higher, higherValue) = (Status.Ok, double.NegativeInfinity);
        Mask open = wanted & surface.CanHaveMaximum;
        if (Start.Count > 0 || IsEquation
            || !(expectsRivals || thorough || (maskingHasRivals && data.Shape.HasFlag(SampleShape.Masked))))
        {
            frame.Fit();
            ScaleGuess.Centre(frame, Guide?.Surface ?? surface, open);
            PlaceStart();
            if (Start.Count == 0)
            {
                Guide?.Lead(frame, start, open);
            }

            Finish(open, IsEquation ? Patience.Finishing : Patience);
            ClimbOverRipples(open);
            ClimbFromStretches(data, Start.Count == 0 ? open : Mask.None);
            Mask stands = Verdict.IsUsable & (IsEquation ? Top.Value > Solved : Mask.Every);
            wanted = open = Start.Count > 0 ? Mask.None : open & !stands;
        }

        if (open.Any)
        {
            Survey survey = surveyed.Find(known => known.Data == data)
                ?? explorer.Value.Explore([data], wanted, thorough)[0];
            surveyed.Remove(survey);
            FinishFindings(survey, thorough);
            ClimbOverRipples(open);
        }

        IsHigherElsewhere = Verdict.IsUsable & higherValue > Top.Value + SameHeight;
        Verdict = Verdict.Select(IsHigherElsewhere, Verdict.WithReasonOf(higher), Verdict);
        if (data.IsOneSample)
        {
            (Verdict, IsHigherElsewhere) = (new(Verdict.Codes[0]), IsHigherElsewhere[0] ? Mask.Every : Mask.None);
            Top.Broadcast();
            frame.Broadcast();
        }
    }

    private void PlaceStart()
    {
        Array.Clear(start);
        if (Start.Count > 0)
        {
            frame.ToSpace(start, start);
            foreach ((int i, double theta) in Start)
            {
                start[i] = surface.Space.Coordinates[i].InverseInside(theta);
            }

            frame.FromSpace(start, start);
        }
    }

    /// <summary>
    /// Each round takes one more finding of every sample to its end on the whole data: first those that may be the
    /// maximum, then the highest of the rest.
    /// </summary>
    private void FinishFindings(Survey survey, bool thorough)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (survey.Prospects[lane] is not null)
            {
                frame.CopyLane(lane, survey.Frame, lane);
            }
        }

        var shortlists = Array.ConvertAll(survey.Prospects, one => one is null ? null : new Shortlist(one, thorough));
        while (true)
        {
            Lanes goes = 0;
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (shortlists[lane]?.Next(Verdict[lane].IsUsable()) is { } finding)
                {
                    Lanes.Doubles(ref goes)[lane] = 1;
                    for (int i = 0; i < start.Length; i++)
                    {
                        Lanes.Doubles(ref start[i])[lane] = finding.Point[i];
                    }
                }
            }

            if (!(goes > 0).Any)
            {
                return;
            }

            Finish(goes > 0, thorough || Patience != Patience.Full ? Patience : Patience.Finishing);
        }
    }

    private void ClimbFromStretches(Data failures, Mask lanes)
    {
        lanes &= Guide is not null && MayIgnoreFailures ? Stretches.MatterIn(failures) : Mask.None;
        for (int i = 0; i < Stretches.All.Count && lanes.Any; i++)
        {
            Guide!.Load((stretches ??= new(failures.Laws.Length)).Of(failures, Stretches.All[i]));
            Array.Clear(start);
            Guide.Lead(frame, start, lanes);
            Finish(lanes, Patience.Finishing);
        }
    }

    private void ClimbOverRipples(in Mask lanes)
    {
        // From the centre, a climb meets the ripples that leave most failures outside, or a plateau beyond them all.
        if (Rippled.Count > 0 && Start.Count == 0)
        {
            Array.Clear(start);
            frame.ToSpace(start, start);
            surface.Space.MakeRoom(start, frame.Units);
            frame.FromSpace(start, start);
            Finish(lanes, Patience.Finishing);
        }

        ClimbFromBothSides(lanes, RippleSlope);
        ClimbFromBothSides(lanes, SmallRippleSlope);
    }

    /// <summary>Climbs again from where the peak would lie, were its slope to jump either way.</summary>
    private void ClimbFromBothSides(in Mask lanes, double jump)
    {
        for (int turn = 0; turn < 2 * Rippled.Count && lanes.Any; turn++)
        {
            Array.Clear(start);
            start[Rippled[turn / 2]] = (turn % 2 == 0 ? jump : -jump) / frame.Units[Rippled[turn / 2]];
            curvature.Factor(Top.Hessian);
            curvature.Solve(start);
            for (int i = 0; i < start.Length; i++)
            {
                start[i] += Top.Point[i];
            }

            frame.FromSpace(start, start);
            Finish(lanes & Lanes.IsFinite(Top.Value), Patience.Finishing);
        }
    }

    /// <summary>A maximum outranks all that is none, however high. Among equals the higher wins.</summary>
    private void Finish(in Mask lanes, Patience patience)
    {
        summit.Run(surface, start, lanes, NeedsCurvature ? patience : patience.ForPlaceOnly);
        Mask found = summit.Verdict.IsUsable,
            isHigher = summit.Top.Value > Top.Value + Lanes.Select(found, SameHeight, 0);
        Mask explains = summit.Verdict.Is(Status.NoMaximum), explained = Verdict.Is(Status.NoMaximum);
        Mask wins = lanes & ((found & (isHigher | !Verdict.IsUsable))
            | (!found & !Verdict.IsUsable & ((explains & !explained) | (isHigher & (explains | !explained)))));
        Top.Take(wins, summit.Top);
        Verdict = Verdict.Select(wins, summit.Verdict, Verdict);

        Mask rises = lanes & explains & summit.Top.Value > higherValue;
        higher = Verdict.Select(rises, summit.Verdict, higher);
        higherValue = Lanes.Select(rises, summit.Top.Value, higherValue);
    }
}
