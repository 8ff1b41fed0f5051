using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Outcomes;

/// <summary>
/// The texts of reasons that a user's code gave. A <see cref="Reason"/> holds a hash of its text, so it is the same in
/// every process, and whoever stores one stores the text with it.
/// </summary>
internal static partial class Messages
{
    // Bounds the memory, and keeps two texts with one hash of 24 bits rare.
    private const int MostTexts = 4_096, LongestText = 300;

    private static readonly ConcurrentDictionary<Reason, string> Texts = new();

    /// <summary>Computed numbers are left out, so that the same fault in many samples counts as one reason.</summary>
    public static Reason ReasonFor(string message)
    {
        // A summary's list of reasons is split at semicolons.
        string text = Spaces().Replace(ComputedNumber().Replace(message, "…"), " ").Trim().Replace(';', ',');
        text = text is "" ? "an error without a message" : string.Concat(text.EnumerateRunes().Take(LongestText));
        var reason = new Reason(((uint)StreamKey.Of(text).High << Reason.CauseBits) | (uint)Cause.Message);
        Learn(reason, text);
        return reason;
    }

    public static void Learn(Reason reason, string text)
    {
        if (!Texts.ContainsKey(reason) && Texts.Count < MostTexts)
        {
            Texts.TryAdd(reason, text);
        }
    }

    public static string TextOf(Reason reason) => Texts.GetValueOrDefault(reason, "one of very many other messages");

    [GeneratedRegex(@"[0-9]*\.[0-9]{4,}(e[-+]?[0-9]+)?|0x[0-9a-f]{6,}")]
    private static partial Regex ComputedNumber();

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Spaces();
}
