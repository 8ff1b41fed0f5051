using System.Globalization;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Rounds a figure where its standard error says: to that error's first digit, or its second if the first is 1 or 2.</summary>
internal static class Digits
{
    public const int MostDecimals = 15;

    private const int SignificantWithoutError = 4;
    private const int MostSignificant = 8;
    private const int MostFixedDecimals = 7;
    private const double LargestFixed = 1e6;

    /// <param name="figure">What to print.</param>
    /// <param name="showError">Whether the entry carries its standard error.</param>
    /// <param name="decimals">A fixed number of decimals instead.</param>
    public static Entry Of(Figure figure, bool showError, int? decimals = null)
    {
        int magnitude = Magnitude(figure.Value == 0 ? figure.Mcse ?? 0 : figure.Value);
        int last = -decimals ?? (figure.Mcse is > 0 and var error
            ? Math.Max(Magnitude(error / 3), magnitude + 1 - MostSignificant)
            : magnitude + 1 - SignificantWithoutError);
        bool isFixed = Math.Abs(figure.Value) < LargestFixed && (decimals is not null || last >= -MostFixedDecimals);
        int exponent = isFixed ? 0 : Math.Max(magnitude, last);
        return new Entry(Text(figure.Value)) { Error = showError && figure.Mcse is { } mcse ? Text(mcse) : null };

        string Text(double number)
        {
            int shown = Math.Clamp(exponent - last, 0, MostDecimals);
            string text = (number / double.Exp10(exponent)).ToString($"F{shown}", CultureInfo.InvariantCulture);
            text = text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
            return Wording.Signed(isFixed ? text : $"{text}e{exponent}");
        }
    }

    private static int Magnitude(double value) => value == 0 ? 0 : Math.Max(-300, (int)Math.Floor(Math.Log10(Math.Abs(value))));
}
