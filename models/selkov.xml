<?xml version="1.0" encoding="UTF-8"?>
<!-- Sel'kov's model of glycolysis. Its Hopf points are at supply^2 = (1 - 2a +- sqrt(1 - 8a))/2, with a = PFK_basal. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="selkov" name="Glycolytic oscillations after Sel'kov">
    <listOfCompartments>
      <compartment id="cell" size="1" spatialDimensions="3" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="ADP" name="adenosine diphosphate" compartment="cell" initialConcentration="0.2"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="F6P" name="fructose 6-phosphate" compartment="cell" initialConcentration="1.5"
               hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="supply" name="supply of sugar" value="0.2" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="inflow" reversible="false">
        <listOfProducts><speciesReference species="F6P" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>supply</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="PFK" name="phosphofructokinase" reversible="false">
        <listOfReactants><speciesReference species="F6P" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="ADP" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/><ci>cell</ci><ci>F6P</ci>
              <apply><plus/><ci>basal</ci><apply><power/><ci>ADP</ci><cn type="integer">2</cn></apply></apply>
            </apply>
          </math>
          <listOfLocalParameters><localParameter id="basal" value="0.08"/></listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="removal" reversible="false">
        <listOfReactants><speciesReference species="ADP" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>cell</ci><ci>ADP</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
