using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>
/// Tables in a file that can be input into a manuscript or compiled alone. They are cut for the smallest common page,
/// that of the plain article class. Only TeX knows the real one, so it chooses the size of type and the kind of float.
/// </summary>
internal static class LatexFile
{
    // In points: the text of the article class, and one of its two columns.
    private const double TextWidth = 345, TextHeight = 548, ColumnWidth = 229;

    // The characters of a plain table that fit across those in 7-point type, and a column in 8-point type.
    private const int UprightCharacters = 100, SidewaysCharacters = 155, ColumnCharacters = 62;

    private const string Fitting = """
        % \simfarmfit{width}{tabular} finds the largest type, from 8 points down, in which the tabular fits.
        \ifdefined\simfarmbox\else\newsavebox\simfarmbox\fi
        \def\simfarmfit#1#2{\def\best##1{{\fontseries{b}\selectfont##1}}\def\note##1{\textsuperscript{##1}}%
          \def\simfarmtry##1##2##3{\def\simfarmtype{\linespread{1}\fontsize{##1}{##2}\selectfont
            \def\arraystretch{1}\setlength\tabcolsep{##3pt}}\sbox\simfarmbox{\simfarmtype#2}}%
          \simfarmtry{8}{10}{4}\ifdim\wd\simfarmbox>#1\simfarmtry{8}{10}{2.5}\fi
          \ifdim\wd\simfarmbox>#1\simfarmtry{7}{9}{2.5}\fi \ifdim\wd\simfarmbox>#1\simfarmtry{6}{8}{2}\fi}
        """;

    // LaTeX holds back only so many floats, hence the new page when it has no room for another. Before that,
    // TeX would take a long run of floats without text for an endless loop.
    private const string Floating = """
        \def\simfarmroom{\deadcycles=0 \expandafter\ifx\csname @freelist\endcsname\empty\clearpage\fi}
        \def\simfarmcontinued#1#2{\addtocounter{table}{-1}\def\theHtable{\thetable.#1}%
          \def\addcontentsline##1##2##3{}\caption{(#2)}}
        % \simfarmtable{caption}{tabular}{notes}
        \long\def\simfarmtable#1#2#3{\par\simfarmroom\begingroup\simfarmfit{WIDTH}{#2}%
          \ifdim\wd\simfarmbox>WIDTH\ifdefined\resizebox\sbox\simfarmbox{\resizebox{WIDTH}{!}{\usebox\simfarmbox}}\fi\fi
          \def\simfarmfloat##1{\begin{##1}[tbp]\centering#1\smallskip\usebox\simfarmbox\par\smallskip
            \dimen0=NOTESpt \ifdim\dimen0<\wd\simfarmbox\dimen0=\wd\simfarmbox\fi
            \ifdim\dimen0>\linewidth\dimen0=\linewidth\fi
            \parbox{\dimen0}{\simfarmtype\raggedright#3\par}\end{##1}}%
          FLOAT\endgroup\simfarmroom}
        """;

    private const string Upright =
        @"\ifdim\wd\simfarmbox>\columnwidth\simfarmfloat{table*}\else\simfarmfloat{table}\fi";

    // A longtable cannot stand in one of two columns.
    private const string LeaveColumns =
        @"\ifdim\columnwidth<\textwidth\onecolumn\def\simfarmcolumns{\twocolumn}\else\def\simfarmcolumns{}\fi";

    public static void Write(IEnumerable<Table> tables, TextWriter output, PageStyle page)
    {
        var (opening, closing) = Frame(page);
        output.WriteLine(opening.ReplaceLineEndings(output.NewLine));
        var text = new LatexText(page.Formulas);
        foreach (Table table in tables)
        {
            var setting = new Typesetting(table);
            int width = page.Width ?? (page.IsLandscape ? SidewaysCharacters : UprightCharacters), count = 0;
            foreach (Table columns in TablePieces.Split(table, width))
            {
                if (page.IsLong)
                {
                    new LatexTable(columns, setting, text, output).WriteLong(isFirst: count++ == 0);
                    continue;
                }

                TablePages pages = page.IsLandscape ? new(TextWidth, TextHeight) : new(
                    TextHeight, new PlainTable(columns, setting).Width <= ColumnCharacters ? ColumnWidth : TextWidth);
                foreach (var (index, piece) in pages.Split(columns, LatexTable.Remarks(setting)).Index())
                {
                    new LatexTable(piece, setting, text, output).WriteFloat(count++, hasNewColumns: index == 0);
                }
            }
        }

        output.WriteLine(closing);
    }

    private static (string Opening, string Closing) Frame(PageStyle page)
    {
        var (packages, start, end) = (page.IsLong, page.IsLandscape) switch
        {
            (false, false) => ("graphicx", Floats(@"\textwidth", TextWidth, Upright), ""),
            (false, true) => ("rotating", Floats(@"\textheight", TextHeight, @"\simfarmfloat{sidewaystable*}"), ""),
            (true, false) => ("longtable", LeaveColumns, @"\simfarmcolumns"),
            (true, true) =>
                ("longtable,pdflscape", LeaveColumns + @"\begin{landscape}", @"\end{landscape}\simfarmcolumns"),
        };
        string opening = $$$"""
            % Needs \usepackage{booktabs,{{{packages}}}}. Input this file into a manuscript, or run pdflatex on it.
            \ifdefined\section \def\simfarmend{}\else
              \documentclass[a4paper]{article}\usepackage[margin=2cm]{geometry}\usepackage{booktabs,{{{packages}}}}
              \def\simfarmend{\end{document}}\begin{document}
            \fi
            {{{Fitting}}}
            {{{start}}}
            """;
        return (opening, end + @"\simfarmend");

        static string Floats(string width, double notes, string kind) => Floating
            .Replace("WIDTH", width, StringComparison.Ordinal)
            .Replace("NOTES", Wording.Number(notes), StringComparison.Ordinal)
            .Replace("FLOAT", kind, StringComparison.Ordinal);
    }
}
