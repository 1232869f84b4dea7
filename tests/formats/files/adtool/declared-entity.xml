<!DOCTYPE adtree [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>
<adtree><node refinement="disjunctive"><label>&b;</label></node></adtree>
