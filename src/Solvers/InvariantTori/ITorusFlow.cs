namespace Tori.Solvers.InvariantTori;

/// <summary>The linearised flow on a torus, a turn of θ at a time from the section θ = 0.</summary>
internal interface ITorusFlow
{
    Dynamics Dynamics { get; }

    /// <summary>The longest step, in θ.</summary>
    double LongestStep { get; }

    /// <summary>The tangents at an angle of the section: by φ, and by θ unless there is forcing.</summary>
    double[][] TangentsAt(double phi);

    /// <summary>Carries vectors once round from an angle, in place, and gives the angle at which they arrive.</summary>
    double Carry(double phi, List<double[]> vectors, Action afterStep);
}
