using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>What a header such as "status (1=censored, 2=dead)" says that its codes mean.</summary>
internal sealed partial class StatusCoding
{
    // Whether each code is a failure. Null where the header's words for it are not understood.
    private readonly OrderedDictionary<string, bool?> codes = [];

    public bool IsUnderstood => codes.Values.Any(failed => failed is not null);

    public string Description => string.Join(", ", codes.Where(code => code.Value is not null)
        .Select(code => $"{code.Key} is {(code.Value is true ? "a failure" : "a unit still running")}"));

    /// <summary>Null if the remark gives no codes.</summary>
    /// <param name="yesMeansFailed">By the column's name, for a remark such as 1=yes.</param>
    public static StatusCoding? Parse(string remark, bool yesMeansFailed, IEnumerable<string> cells)
    {
        var coding = new StatusCoding();
        Match[] pairs =
            [.. Boundary().Split(remark).Select(part => Pair().Match(part.Trim())).Where(pair => pair.Success)];
        foreach (Match pair in pairs)
        {
            var (code, words) = (pair.Groups["left"].Value, pair.Groups["right"].Value);
            if (!IsNumber(code)
                && (IsNumber(words) || (code.Length > 1 && StatusWords.PhraseMeansFailed(code) is not null)))
            {
                (code, words) = (words, code);
            }

            bool? failed =
                StatusWords.Truth(words) is bool yes ? yes == yesMeansFailed : StatusWords.PhraseMeansFailed(words);
            coding.codes[Key(code)] = coding.codes.GetValueOrDefault(Key(code), failed) == failed ? failed : null;
        }

        if (!OtherCensoring().IsMatch(remark))
        {
            coding.AddTheOpposite(cells);
        }

        return pairs.Length == 0 ? null : coding;
    }

    /// <summary>What free text, such as a title, says of 1 and 0: for each statement, whether 1 is a failure.</summary>
    public static IEnumerable<bool> StatedIn(string text) =>
        from statement in Statement().Matches(text)
        let failed = StatusWords.PhraseMeansFailed(statement.Groups["words"].Value)
        where failed is not null
        select failed == (statement.Groups["code"].Value == "1");

    public bool? HasFailed(string cell) => codes.GetValueOrDefault(Key(cell));

    private static bool IsNumber(string text) => NumberText.TryParse(text, out _);

    private static string Key(string code) =>
        StatusWords.Truth(code) is bool truth ? (truth ? "1" : "0")
        : NumberText.TryParse(code, out double number) ? number.ToString(CultureInfo.InvariantCulture)
        : Keys.Fold(code).ToUpperInvariant();

    /// <summary>Of two codes, a header often explains only one.</summary>
    private void AddTheOpposite(IEnumerable<string> cells)
    {
        if (codes.Count == 1
            && cells.Distinct().Select(Key).Except(codes.Keys).ToArray() is [("0" or "1" or "2" or "F") and var other])
        {
            codes[other] = null;
        }

        if (codes.Count == 2)
        {
            codes.SetAt(0, codes.GetAt(0).Value ?? !codes.GetAt(1).Value);
            codes.SetAt(1, codes.GetAt(1).Value ?? !codes.GetAt(0).Value);
        }
    }

    // A mark, or the space before the second pair of "1=dead 0=alive".
    [GeneratedRegex(@"[,;/|]|\s(?:and|or)\s|(?<=[=:]\s*[^\s=:]+)\s+(?=[^\s=:]+\s*[=:])|(?<=^\d[^=:]*\p{L})\s+(?=\d\b)")]
    private static partial Regex Boundary();

    [GeneratedRegex("""
        ^(?<left>[^=:]+?) \s*(?:=+>?|->|→|:)\s* (?<right>.+)$
        | ^(?<left>\d+) (?:\s*-\s*|\s+(?:(?:if|for|means|when)\s+)?) (?<right>\p{L}.*)$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pair();

    [GeneratedRegex(@"\b(?:left|interval|missing|unknown)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherCensoring();

    [GeneratedRegex("""
        (?<![\w.])(?<code>[01]) \s*(?:=|\b(?:is|if|for|means|denotes|indicates)\b)\s*
          (?<words>(?:(?:an?|not?|still|right)[\s-])*\p{L}{2,})
        | (?<![=\w]\s?)(?<words>(?:not?\s)?\p{L}{2,}) \s*=\s* (?<code>[01])(?![\w.]\d|\w)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Statement();
}
