"""What each rule does. A step has the name of its rule, and gets the workspace, the plan and the rule's wildcards."""
