AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: Homeboard, an Alexa skill backend that keeps your data on Echo Show widgets

Parameters:
  SkillId:
    Type: String
    Description: The skill's id. Only this skill may invoke the functions.
    AllowedPattern: amzn1\.ask\.skill\..+
    Default: amzn1.ask.skill.local
  ClientId:
    Type: String
    Description: The skill's Alexa Client ID (developer console, Tools, Permissions).
    Default: local-client
  ClientSecretParameter:
    Type: String
    Description: Name of the SSM SecureString that holds the skill's Alexa Client Secret.
    AllowedPattern: /[A-Za-z0-9_./-]+
    Default: /homeboard/client-secret
  TokenAudience:
    Type: String
    Description: For cameras, the client id of account linking. Empty means ClientId, and no alarms for SmartHomeFunction.
    Default: ""
  UserInfoUrl:
    Type: String
    Description: For account linking with an OpenID Connect provider, its userinfo URL.
    AllowedPattern: (https://.+)?
    Default: ""
  OperatorKeyHash:
    Type: String
    Description: SHA-256, in hex, of the key for broadcasts and failures. Empty turns those routes off.
    AllowedPattern: ([0-9a-f]{64})?
    Default: ""
  ListSource:
    Type: String
    Description: own keeps lists in the table. alexa uses Amazon's List API, which was retired in 2024.
    AllowedValues: [own, alexa]
    Default: own
  EraseAfterDays:
    Type: Number
    Description: Days that a household's data is kept after a disable that Alexa does not persist.
    MinValue: 0
    Default: 7
  DetectionDays:
    Type: Number
    Description: Days that detections and their images are kept.
    MinValue: 1
    MaxValue: 3650
    Default: 30
  LogDays:
    Type: Number
    Description: Days that logs are kept.
    AllowedValues: [1, 3, 7, 14, 30, 60, 90, 180, 365]
    Default: 30
  MemorySize:
    Type: Number
    Description: Megabytes for each function. More makes cold starts shorter, but some new accounts refuse over 512.
    MinValue: 128
    MaxValue: 10240
    Default: 512
  AlarmEmail:
    Type: String
    Description: Where alarms are sent. Optional.
    Default: ""
  AlexaUrl:
    Type: String
    Description: For tests only. Sends every call meant for Amazon, tokens included, to this server.
    Default: ""

Conditions:
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]
  # Ten alarms are free, and the two that only cameras need would make eleven.
  HasCameras: !Or
    - !Not [!Equals [!Ref TokenAudience, ""]]
    - !Not [!Equals [!Ref UserInfoUrl, ""]]

Globals:
  Function:
    Runtime: python3.13
    CodeUri: lambda
    MemorySize: !Ref MemorySize
    Timeout: 8
    Layers: [!Ref CoreLayer]
    Environment:
      Variables:
        HOMEBOARD_TABLE: !Ref Table
        HOMEBOARD_BUCKET: !Ref ImageBucket
        HOMEBOARD_SKILL_ID: !Ref SkillId
        HOMEBOARD_CLIENT_ID: !Ref ClientId
        HOMEBOARD_SECRET_PARAMETER: !Ref ClientSecretParameter
        HOMEBOARD_TOKEN_AUDIENCE: !Ref TokenAudience
        HOMEBOARD_USERINFO_URL: !Ref UserInfoUrl
        HOMEBOARD_LIST_SOURCE: !Ref ListSource
        HOMEBOARD_ERASE_AFTER_DAYS: !Ref EraseAfterDays
        HOMEBOARD_DETECTION_DAYS: !Ref DetectionDays
        HOMEBOARD_SOCKET_API: !Ref SocketApi
        HOMEBOARD_ALEXA_URL: !Ref AlexaUrl
        # Only local-env.json sets this. `sam local invoke` passes no variable that is not named here.
        HOMEBOARD_AWS_URL: ""
        POWERTOOLS_SERVICE_NAME: !Ref AWS::StackName

Resources:
  CoreLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata:
      BuildMethod: makefile
    Properties:
      ContentUri: layers/core
      CompatibleRuntimes: [python3.13]
      RetentionPolicy: Delete

  Table:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
        - {AttributeName: lane, AttributeType: S}
        - {AttributeName: due, AttributeType: "N"}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      GlobalSecondaryIndexes:
        - IndexName: due
          KeySchema:
            - {AttributeName: lane, KeyType: HASH}
            - {AttributeName: due, KeyType: RANGE}
          Projection: {ProjectionType: INCLUDE, NonKeyAttributes: [leasedUntil]}
      StreamSpecification: {StreamViewType: NEW_IMAGE}
      TimeToLiveSpecification: {AttributeName: ttl, Enabled: true}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true}

  ImageBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      LifecycleConfiguration:
        # A detection's image is under its account's id, in hex. A card's is under pictures/, and lasts as long
        # as the card. S3 has no rule for all but one prefix.
        Rules:
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "0"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "1"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "2"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "3"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "4"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "5"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "6"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "7"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "8"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "9"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "a"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "b"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "c"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "d"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "e"}
          - {Status: Enabled, ExpirationInDays: !Ref DetectionDays, Prefix: "f"}

  # Widget icons and previews. It is private too: ApiFunction serves them.
  AssetBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true

  HttpApi:
    Type: AWS::Serverless::HttpApi
    Properties:
      DefaultRouteSettings: {ThrottlingRateLimit: 100, ThrottlingBurstLimit: 200}
      RouteSettings:
        POST /v1/pair: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 10}

  # The doorbell: it tells a household's programs when to read their events. Clients send nothing but pings,
  # which the gateway answers itself, so there is no route but $connect.
  SocketApi:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Sub ${AWS::StackName}-doorbell
      ProtocolType: WEBSOCKET
      RouteSelectionExpression: $request.body.action
  SocketIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref SocketApi
      IntegrationType: AWS_PROXY
      IntegrationUri: !Sub arn:${AWS::Partition}:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${ApiFunction.Arn}/invocations
  SocketRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref SocketApi
      RouteKey: $connect
      Target: !Sub integrations/${SocketIntegration}
  SocketStage:
    Type: AWS::ApiGatewayV2::Stage
    DependsOn: SocketRoute
    Properties:
      ApiId: !Ref SocketApi
      StageName: live
      AutoDeploy: true
      DefaultRouteSettings: {ThrottlingRateLimit: 50, ThrottlingBurstLimit: 100}
  SocketPermission:
    Type: AWS::Lambda::Permission
    Properties:
      FunctionName: !Ref ApiFunction
      Action: lambda:InvokeFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${SocketApi}/*

  SkillFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Handler: homeboard_functions.skill.handler.lambda_handler
      LoggingConfig: {LogGroup: !Ref SkillLogs}
      Environment:
        Variables:
          HOMEBOARD_API_URL: !Sub https://${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
      Policies:
        - Statement:
            - Effect: Allow
              Action:
                - dynamodb:GetItem
                - dynamodb:BatchGetItem
                - dynamodb:Query
                - dynamodb:PutItem
                - dynamodb:UpdateItem
                - dynamodb:DeleteItem
                - dynamodb:ConditionCheckItem
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: execute-api:ManageConnections
              Resource: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${SocketApi}/live/*
      Events:
        # Lambda ends a process that has been idle for some minutes, and the next tap would wait for a new one.
        KeepWarm:
          Type: Schedule
          Properties: {Schedule: rate(5 minutes)}

  SkillPermission:
    Type: AWS::Lambda::Permission
    Properties:
      FunctionName: !Ref SkillFunction
      Action: lambda:InvokeFunction
      Principal: alexa-appkit.amazon.com
      EventSourceToken: !Ref SkillId

  SmartHomeFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Handler: homeboard_functions.smarthome.handler.lambda_handler
      LoggingConfig: {LogGroup: !Ref SmartHomeLogs}
      Environment:
        Variables:
          HOMEBOARD_API_URL: !Sub https://${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
      Policies:
        - Statement:
            - Effect: Allow
              Action:
                - dynamodb:GetItem
                - dynamodb:BatchGetItem
                - dynamodb:Query
                - dynamodb:PutItem
                - dynamodb:UpdateItem
                - dynamodb:DeleteItem
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: ssm:GetParameter
              Resource: !Sub arn:${AWS::Partition}:ssm:${AWS::Region}:${AWS::AccountId}:parameter${ClientSecretParameter}

  SmartHomePermission:
    Type: AWS::Lambda::Permission
    Properties:
      FunctionName: !Ref SmartHomeFunction
      Action: lambda:InvokeFunction
      Principal: alexa-connectedhome.amazon.com
      EventSourceToken: !Ref SkillId

  ApiFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Handler: homeboard_functions.api.handler.lambda_handler
      LoggingConfig: {LogGroup: !Ref ApiLogs}
      Timeout: 29
      Environment:
        Variables:
          HOMEBOARD_OPERATOR_KEY_HASH: !Ref OperatorKeyHash
          HOMEBOARD_ASSET_BUCKET: !Ref AssetBucket
      Policies:
        - Statement:
            - Effect: Allow
              Action:
                - dynamodb:GetItem
                - dynamodb:BatchGetItem
                - dynamodb:Query
                - dynamodb:PutItem
                - dynamodb:UpdateItem
                - dynamodb:DeleteItem
                - dynamodb:ConditionCheckItem
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: [s3:GetObject, s3:PutObject, s3:DeleteObject]
              Resource: !Sub ${ImageBucket.Arn}/*
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub ${AssetBucket.Arn}/*
            # Without it, S3 answers 403 and not 404 for what is missing.
            - Effect: Allow
              Action: s3:ListBucket
              Resource: [!GetAtt ImageBucket.Arn, !GetAtt AssetBucket.Arn]
            - Effect: Allow
              Action: execute-api:ManageConnections
              Resource: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${SocketApi}/live/*
      Events:
        Pair:
          Type: HttpApi
          Properties: {ApiId: !Ref HttpApi, Method: POST, Path: /v1/pair}
        Rest:
          Type: HttpApi
          Properties: {ApiId: !Ref HttpApi}

  PushFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Handler: homeboard_functions.push.handler.lambda_handler
      LoggingConfig: {LogGroup: !Ref PushLogs}
      # It stops 20 seconds early, so under load each scheduled run overlaps the next.
      Timeout: 90
      EventInvokeConfig: {MaximumRetryAttempts: 0, MaximumEventAgeInSeconds: 60}
      Environment:
        Variables:
          HOMEBOARD_API_URL: !Sub https://${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
      Policies:
        - Statement:
            - Effect: Allow
              Action:
                - dynamodb:GetItem
                - dynamodb:BatchGetItem
                - dynamodb:Query
                - dynamodb:PutItem
                - dynamodb:UpdateItem
                - dynamodb:DeleteItem
                - dynamodb:BatchWriteItem
              Resource: !GetAtt Table.Arn
            - Effect: Allow
              Action: dynamodb:Query
              Resource: !Sub ${Table.Arn}/index/due
            - Effect: Allow
              Action: s3:DeleteObject
              Resource: !Sub ${ImageBucket.Arn}/*
            - Effect: Allow
              Action: s3:ListBucket
              Resource: !GetAtt ImageBucket.Arn
            - Effect: Allow
              Action: ssm:GetParameter
              Resource: !Sub arn:${AWS::Partition}:ssm:${AWS::Region}:${AWS::AccountId}:parameter${ClientSecretParameter}
            - Effect: Allow
              Action: execute-api:ManageConnections
              Resource: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${SocketApi}/live/*
      Events:
        Sweep:
          Type: Schedule
          Properties: {Schedule: rate(1 minute)}
        Wake:
          Type: DynamoDB
          Properties:
            Stream: !GetAtt Table.StreamArn
            StartingPosition: LATEST
            BatchSize: 100
            # A record is only a hint, and the schedule finds whatever one stood for. So none is retried.
            MaximumRetryAttempts: 0
            MaximumRecordAgeInSeconds: 120
            FilterCriteria:
              Filters:
                - Pattern: '{"dynamodb": {"NewImage": {"owedAt": {"N": [{"exists": true}]}}}}'

  SkillLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogDays}
  SmartHomeLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogDays}
  ApiLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogDays}
  PushLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogDays}

  AlarmTopic:
    Type: AWS::SNS::Topic
  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties: {TopicArn: !Ref AlarmTopic, Protocol: email, Endpoint: !Ref AlarmEmail}

  BacklogAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Work has been overdue by more than five minutes, for ten minutes.
      Namespace: Homeboard
      MetricName: BacklogAge
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 2
      Threshold: 300
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  FailuresAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Something could not be delivered. Run `homeboard failed`.
      Namespace: Homeboard
      MetricName: Failures
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  CredentialsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Amazon rejects the skill's credentials, or the skill lacks an interface or permission.
      Namespace: Homeboard
      MetricName: CredentialsRejected
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 900
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  PushErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: PushFunction keeps failing, so it cannot report its backlog either.
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{Name: FunctionName, Value: !Ref PushFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 2
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  SkillErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: SkillFunction crashed or timed out. Read its log.
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{Name: FunctionName, Value: !Ref SkillFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  SkillThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda turned away calls to SkillFunction. Raise the account's concurrency limit.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref SkillFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  SmartHomeErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: HasCameras
    Properties:
      AlarmDescription: SmartHomeFunction crashed or timed out. Read its log.
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{Name: FunctionName, Value: !Ref SmartHomeFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  SmartHomeThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Condition: HasCameras
    Properties:
      AlarmDescription: Lambda turned away calls to SmartHomeFunction. Raise the account's concurrency limit.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref SmartHomeFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  ApiErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: ApiFunction crashed or timed out. Read its log.
      Namespace: AWS/Lambda
      MetricName: Errors
      Dimensions: [{Name: FunctionName, Value: !Ref ApiFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  ApiThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda turned away calls to ApiFunction. Raise the account's concurrency limit.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref ApiFunction}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]
  # The front functions answer a failure with an apology or a 500, so Lambda does not count it as an error.
  FailedRequestsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A front function answered a request with a failure of its own. Read the functions' logs.
      Namespace: Homeboard
      MetricName: FailedRequests
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref AlarmTopic]

Outputs:
  ApiUrl:
    Description: The HTTP API, for HOMEBOARD_URL.
    Value: !Sub https://${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
  SkillFunctionArn:
    Description: The endpoint for the custom skill and for skill events.
    Value: !GetAtt SkillFunction.Arn
  SmartHomeFunctionArn:
    Description: The endpoint for smart home directives.
    Value: !GetAtt SmartHomeFunction.Arn
  AssetBucketName:
    Description: Where widget icons and previews go, to be served under /v1/assets.
    Value: !Ref AssetBucket
  TableName:
    Value: !Ref Table
