namespace Tori.Cli;

/// <summary>Finds the command or option that a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>With more slips than one in so many letters, a suggestion is a guess.</summary>
    private const int LettersPerSlip = 3;

    /// <summary>A shorter beginning says too little to count as an abbreviation.</summary>
    private const int ShortestAbbreviation = 3;

    /// <summary>Null if no name is close.</summary>
    public static string? Suggestion(string word, IEnumerable<string> names)
    {
        string typed = word.TrimStart('-').ToLowerInvariant();
        int fewest = typed.Length / LettersPerSlip + 1;
        string? best = null;
        foreach (string name in names)
        {
            string bare = name.TrimStart('-');
            int slips = Slips(typed, bare);
            if (typed.Length >= ShortestAbbreviation && bare.StartsWith(typed, StringComparison.Ordinal))
                slips = Math.Min(slips, 1);
            if (slips < fewest && name != word)
                (best, fewest) = (name, slips);
        }
        return best is null ? null : $"did you mean '{best}'?";
    }

    /// <summary>The edit distance, in which swapping two neighbours is one edit.</summary>
    private static int Slips(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replaced, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
